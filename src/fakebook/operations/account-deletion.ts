import { DAY, HOUR } from '../../platform/time/units.ts';
import { unlessRefused } from '../model/errors.ts';
import type { MemberId } from '../model/ids.ts';
import { changeStanding, setStatus } from '../people/accounts/status.ts';
import type { Core } from '../storage/core.ts';
import type { Task } from '../storage/tasks.ts';
import type { Upkeep } from '../storage/upkeep.ts';

/** An upload that was under way may land after its member was erased. */
const ERASE_AGAIN_AFTER_MS = 3 * HOUR;

/** Erasing a member: after a grace period if they leave, and at once if an admin removes them. */
export class AccountDeletion {
  private readonly due: Task<{ memberId: MemberId; since?: number; isRepeat?: boolean }>;

  constructor(
    private readonly core: Core,
    private readonly features: Upkeep[],
    readonly graceDays: number,
  ) {
    this.due = core.tasks.define('erase-member', ({ memberId, since, isRepeat }) =>
      this.erase(memberId, since, isRepeat),
    );
  }

  /** Hides the member at once, and erases them after the grace period. The caller has checked their password. */
  async leave(memberId: MemberId): Promise<void> {
    await setStatus(this.core, memberId, 'leaving');
  }

  /** Queues the erasure that a member's status calls for, if any. */
  async plan(memberId: MemberId): Promise<void> {
    const { redis, keys } = this.core.store;
    const [status, statusAt] = await redis.hmget(keys.account(memberId), 'status', 'statusAt');
    if (status === 'removed') await this.due.enqueue({ memberId });
    if (status !== 'leaving') return;
    const since = Number(statusAt);
    const delay = Math.max(0, since + this.graceDays * DAY - Date.now());
    await this.due.enqueue({ memberId, since }, { delay, jobId: `erase-${memberId}-${since}` });
  }

  private async erase(memberId: MemberId, since?: number, isRepeat = false): Promise<void> {
    const { store } = this.core;
    if (since) await changeStanding(store, memberId, 'expired', since).catch(unlessRefused);
    const [name, status] = await store.redis.hmget(store.keys.account(memberId), 'name', 'status');
    if (name !== null && status !== 'removed') return;

    for (const { erase } of this.features.toReversed()) await erase?.(memberId);
    await store.forgetDeleted();
    if (!isRepeat)
      await this.due.enqueue(
        { memberId, isRepeat: true },
        { delay: ERASE_AGAIN_AFTER_MS, jobId: `erase-${memberId}-again` },
      );
  }
}
