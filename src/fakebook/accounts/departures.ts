import { DAY, HOUR } from '../../time/units.ts';
import { refusals } from '../../wording/refusals.ts';
import type { Core } from '../core.ts';
import { Forbidden } from '../errors.ts';
import type { Friendships } from '../friendships/friendships.ts';
import { type ConversationId, type MemberId, toIds } from '../ids.ts';
import type { Delivery } from '../messages/delivery.ts';
import { unlessRefused } from '../refused.ts';
import type { Sessions } from '../sessions.ts';
import type { Task } from '../tasks.ts';
import type { Upkeep } from '../upkeep.ts';
import { changeStanding, type StandingChange } from './standing.ts';

/** An upload that was under way may land after its member was erased. */
const ERASE_AGAIN_AFTER_MS = 3 * HOUR;

interface Parts {
  sessions: Sessions;
  friendships: Friendships;
  delivery: Delivery;
  upkeep: () => Upkeep[];
  graceDays: number;
}

/** Members going and coming back: suspension, deletion after a grace period, and removal. */
export class Departures {
  readonly graceDays: number;
  private readonly changed: Task<{ memberId: MemberId }>;
  private readonly due: Task<{ memberId: MemberId; since?: number; isRepeat?: boolean }>;

  constructor(
    private readonly core: Core,
    private readonly parts: Parts,
  ) {
    this.graceDays = parts.graceDays;
    this.changed = core.tasks.define('standing-changed', ({ memberId }) => this.follow(memberId));
    this.due = core.tasks.define('erase-member', ({ memberId, since, isRepeat }) =>
      this.erase(memberId, since, isRepeat),
    );
  }

  /** Hides the member at once, and erases them after the grace period. The caller has checked their password. */
  async leave(memberId: MemberId): Promise<void> {
    await this.change(memberId, 'leaving');
  }

  /** The last step of any login. It refuses a suspended member, and calls off a deletion that is waiting. */
  async admit(memberId: MemberId): Promise<void> {
    const status = await this.core.store.redis.hget(this.core.store.keys.account(memberId), 'status');
    if (status === 'removed') throw new Forbidden(refusals.wrongLogin);
    if (status && !(await this.change(memberId, 'returned'))) throw new Forbidden(refusals.suspended);
  }

  /** With no check of who asks: admins go through `Administration`. */
  change(memberId: MemberId, change: StandingChange): Promise<boolean> {
    return this.changed.rightAfter({ memberId }, () => changeStanding(this.core.store, memberId, change));
  }

  private async follow(memberId: MemberId): Promise<void> {
    const { redis, keys } = this.core.store;
    const { sessions, friendships, delivery } = this.parts;
    const [status, statusAt] = await redis.hmget(keys.account(memberId), 'status', 'statusAt');
    if (status) {
      await sessions.endAll(memberId);
      const asked = toIds<MemberId>(await redis.zrange(keys.requestsSent(memberId), '0', '-1'));
      for (const otherId of asked) await friendships.dissolve(memberId, otherId);
    }
    for (const conversationId of toIds<ConversationId>([
      ...(await redis.hvals(keys.directConversations(memberId))),
      ...(await redis.smembers(keys.touchedConversations(memberId))),
    ])) {
      await delivery.enqueue({ conversationId });
    }
    if (status === 'removed') await this.due.enqueue({ memberId });
    if (status !== 'leaving') return;
    const since = Number(statusAt);
    const delay = Math.max(0, since + this.graceDays * DAY - Date.now());
    await this.due.enqueue({ memberId, since }, { delay, jobId: `erase-${memberId}-${since}` });
  }

  private async erase(memberId: MemberId, since?: number, isRepeat = false): Promise<void> {
    const { store } = this.core;
    if (since) await changeStanding(store, memberId, 'expired', since).catch(unlessRefused);
    const [email, status] = await store.redis.hmget(store.keys.account(memberId), 'email', 'status');
    if (email && status !== 'removed') return;

    for (const { erase } of this.parts.upkeep().toReversed()) await erase?.(memberId);
    await store.forgetDeleted();
    if (!isRepeat)
      await this.due.enqueue(
        { memberId, isRepeat: true },
        { delay: ERASE_AGAIN_AFTER_MS, jobId: `erase-${memberId}-again` },
      );
  }
}
