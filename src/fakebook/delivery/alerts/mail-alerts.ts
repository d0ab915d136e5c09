import { randomInt } from 'node:crypto';
import { MAIL_JOB } from '../../../platform/mail/mailer.ts';
import { replaceField } from '../../../platform/redis/replace-field.ts';
import { script } from '../../../platform/redis/script.ts';
import { DAY, HOUR, MINUTE } from '../../../platform/time/units.ts';
import { type Account, zoneOf } from '../../model/account.ts';
import { type MemberId, toIds } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import type { Task } from '../../storage/tasks.ts';
import type { AlertDependencies } from './dependencies.ts';
import { type Digest, nextDigestTime } from './digest-schedule.ts';
import type { MailChoices, MailKind } from './mail-choices.ts';
import { SentLog } from './sent-log.ts';
import type { Unread } from './unread.ts';
import { type Line, postLine } from './wording.ts';

/** A member who reads it within this time gets no mail. */
const MISSED_AFTER_MS = 15 * MINUTE;
const BETWEEN_MAILS_MS = HOUR;
const LINES_LISTED = 20;
/** However many processes run, and however long a round takes. */
const ONE_AT_A_TIME = { deduplication: { id: 'mail-due' } };

const lowerScores = script<boolean>('fakebook/delivery/alerts/lower-scores.lua');

/** Mail of what was missed, and digests. `mailWanted` holds when each member who wants any is next looked at. */
export class MailAlerts {
  private readonly sentLog: SentLog;
  private readonly task: Task<{ memberId: MemberId }>;

  constructor(
    private readonly core: Core,
    private readonly dependencies: AlertDependencies,
    private readonly choices: MailChoices,
    private readonly unread: Unread,
  ) {
    this.sentLog = new SentLog(core.store, 'mailed');
    this.task = core.tasks.define('mail-member', ({ memberId }) => this.sendDue(memberId));
    const round = core.tasks.define('mail-due', () => this.round());
    if (dependencies.mailer.isOn)
      core.tasks.every('mail-round', MINUTE, () => round.enqueue({}, ONE_AT_A_TIME));
  }

  /** Brings forward the next check for unread items. One command, which does nothing for members who want no mail. */
  async nudge(memberIds: MemberId[]): Promise<void> {
    if (this.dependencies.mailer.isOn) await this.lookAgainBy(Date.now() + MISSED_AFTER_MS, memberIds);
  }

  /** Sends a member whatever is due. */
  async sendDue(memberId: MemberId, now = Date.now()): Promise<void> {
    const { redis, keys } = this.core.store;
    // Put off before reading, so that a nudge that comes meanwhile is kept.
    await redis.zadd(keys.mailWanted, 'XX', now + DAY, memberId);
    const [account, status, { missed, digest }] = await Promise.all([
      this.dependencies.accounts.own(memberId),
      redis.hget(keys.account(memberId), 'status'),
      this.choices.of(memberId),
    ]);
    if (!account?.email || status || !this.dependencies.mailer.isOn) return;
    if (missed) await this.sendMissed(account, now);
    if (digest !== 'off') await this.sendDigest(account, digest, now);
  }

  /** One member at a time, so that a morning's digests take one connection and hold up no other job. */
  private async round(): Promise<void> {
    const { redis, keys } = this.core.store;
    for (const memberId of toIds<MemberId>(await redis.zrangebyscore(keys.mailWanted, '-inf', Date.now()))) {
      await this.sendDue(memberId).catch((error: unknown) => this.tryLater(memberId, error));
    }
  }

  private async tryLater(memberId: MemberId, error: unknown): Promise<void> {
    this.core.log.warn({ err: error, memberId }, 'mail put off');
    const delay = randomInt(MINUTE / 2, MINUTE);
    await this.task.enqueue({ memberId }, { ...MAIL_JOB, delay, deduplication: { id: `mail-${memberId}` } });
  }

  private async lookAgainBy(at: number, memberIds: MemberId[]): Promise<void> {
    const { store } = this.core;
    await store.run(lowerScores, { keys: [store.keys.mailWanted], args: [at, ...memberIds] });
  }

  private async sendMissed(account: Account, now: number): Promise<void> {
    const { redis, keys } = this.core.store;
    const news = await this.sentLog.newsAmong(account.id, await this.unread.of(account.id));
    const oldest = news.items.at(-1);
    if (!oldest) return;
    const mailedAt = Number(await redis.hget(keys.alerts(account.id), 'mailedAt'));
    const dueAt = Math.max(oldest.at + MISSED_AFTER_MS, mailedAt + BETWEEN_MAILS_MS);
    if (dueAt > now) return this.lookAgainBy(dueAt, [account.id]);
    if (!(await news.claim())) return;
    try {
      await this.send(account, 'missed', news.items);
    } catch (error) {
      await news.release();
      throw error;
    }
    await redis.hset(keys.alerts(account.id), 'mailedAt', now);
  }

  private async sendDigest(account: Account, digest: Digest, now: number): Promise<void> {
    const { store } = this.core;
    const alerts = store.keys.alerts(account.id);
    const since = await store.redis.hget(alerts, 'digestAt');
    if (!since) return;
    const morningAfter = (at: number): Promise<number> => nextDigestTime(digest, zoneOf(account), at);
    const dueAt = await morningAfter(Number(since));
    if (dueAt > now) return this.lookAgainBy(dueAt, [account.id]);

    await this.lookAgainBy(await morningAfter(now), [account.id]);
    const [unread, feed] = await Promise.all([
      this.unread.of(account.id),
      this.dependencies.feeds.news(account.id),
    ]);
    const posts = feed.items.filter(
      (post) => post.authorId !== account.id && post.publishedAt > Number(since),
    );
    const lines = [...unread.filter(({ at }) => at > Number(since)), ...posts.map(postLine)];
    const isMine = await replaceField(store, alerts, 'digestAt', { from: since, to: String(now) });
    if (!isMine || lines.length === 0) return;
    try {
      await this.send(account, 'digest', lines, { digest });
    } catch (error) {
      await replaceField(store, alerts, 'digestAt', { from: String(now), to: since });
      throw error;
    }
  }

  private async send(account: Account, kind: MailKind, lines: Line[], data: object = {}): Promise<void> {
    const { mailer } = this.dependencies;
    const { name: networkName } = await this.core.network.settings();
    const unsubscribe = mailer.link(`/unsubscribe?ticket=${await this.choices.ticket(account.id, kind)}`);
    await mailer.send({
      to: account.email,
      view: kind,
      headers: {
        'List-Unsubscribe': `<${unsubscribe}>`,
        'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click',
      },
      data: {
        ...data,
        networkName,
        unsubscribe,
        link: mailer.link('/'),
        lines: lines.slice(0, LINES_LISTED).map((line) => ({ ...line, link: mailer.link(line.path) })),
        more: Math.max(lines.length - LINES_LISTED, 0),
      },
    });
  }
}
