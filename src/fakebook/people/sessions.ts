import { DAY, HOUR, MINUTE } from '../../platform/time/units.ts';
import { digestOf, newToken } from '../../platform/tokens.ts';
import { type Account, toAccount } from '../model/account.ts';
import type { MemberId } from '../model/ids.ts';
import type { Core } from '../storage/core.ts';
import type { Signals } from '../storage/signals.ts';
import type { Store } from '../storage/store.ts';

/** A session that goes unused for this long ends. */
export const SESSION_IDLE_MS = 30 * DAY;
const RENEW_AFTER_MS = HOUR;
const FRESH_MS = 10 * MINUTE;

export interface Badges {
  requests: number;
  messages: number;
  notifications: number;
}

export interface Session {
  /** The digest of the token: it names the session, and logs no one in. */
  id: string;
  account: Account;
  isAdmin: boolean;
  badges: Badges;
  /** Whether the member logged in, or showed again that it is them, a moment ago. */
  isFresh: boolean;
  /** Whether this use pushed the expiry back, so that the cookie's should be too. */
  renewed: boolean;
}

/** A session as its member sees it in their list of devices. */
export interface Device {
  id: string;
  userAgent: string;
  startedAt: number;
  /** To within an hour. */
  seenAt: number;
}

const MOST_DEVICES_LISTED = 100;

const isRecent = (provenAt?: string | null): boolean => Date.now() - Number(provenAt) < FRESH_MS;

/** Login sessions: one for each browser in which a member is logged in. */
export class Sessions {
  private readonly store: Store;

  private readonly signals: Signals;

  constructor({ store, signals }: Core) {
    this.store = store;
    this.signals = signals;
  }

  /**
   * Returns the token for the cookie. It starts with the member's id, so that `resume` needs one round trip.
   * A provider lets in whoever it remembers, so its logins give `provenAt`: when it last checked who they are.
   */
  async start(memberId: MemberId, device = '', provenAt?: number): Promise<string> {
    const { keys } = this.store;
    const token = `${memberId}.${newToken()}`;
    const id = digestOf(token);
    const now = Date.now();
    const proof = provenAt === undefined ? {} : { confirmedAt: provenAt };
    await this.store.atomically((multi) =>
      multi
        .hset(keys.session(id), {
          memberId,
          startedAt: now,
          seenAt: now,
          device: device.slice(0, 300),
          ...proof,
        })
        .pexpire(keys.session(id), SESSION_IDLE_MS)
        .zadd(keys.sessions(memberId), now, id)
        .zremrangebyscore(keys.sessions(memberId), '-inf', now - SESSION_IDLE_MS),
    );
    return token;
  }

  async resume(token: string): Promise<Session | undefined> {
    const { redis, keys } = this.store;
    const memberId = Number(/^(\d{1,14})\./.exec(token)?.[1]) as MemberId;
    if (!memberId) return undefined;
    const id = digestOf(token);
    const [[owner, seenAt, startedAt, confirmedAt], fields, isAdmin, badges] = await Promise.all([
      redis.hmget(keys.session(id), 'memberId', 'seenAt', 'startedAt', 'confirmedAt'),
      redis.hgetall(keys.account(memberId)),
      redis.sismember(keys.admins, memberId),
      this.badges(memberId),
    ]);
    const account = toAccount(memberId, fields);
    if (Number(owner) !== memberId || !account || fields.status) return undefined;

    const renewed = Date.now() - Number(seenAt) > RENEW_AFTER_MS;
    if (renewed) await this.renew(memberId, id);
    return {
      id,
      account,
      isAdmin: isAdmin === 1,
      badges,
      isFresh: isRecent(confirmedAt ?? startedAt),
      renewed,
    };
  }

  async badges(memberId: MemberId): Promise<Badges> {
    const { redis, keys } = this.store;
    const [requests, messages, notifications] = await Promise.all([
      redis.zcard(keys.requestsReceived(memberId)),
      redis.scard(keys.unreadConversations(memberId)),
      redis.zcard(keys.unreadNotifications(memberId)),
    ]);
    return { requests, messages, notifications };
  }

  /** The badges, or nothing once the session has ended. */
  async badgesWhileAlive(memberId: MemberId, id: string): Promise<Badges | undefined> {
    const { redis, keys } = this.store;
    const [owner, badges] = await Promise.all([
      redis.hget(keys.session(id), 'memberId'),
      this.badges(memberId),
    ]);
    return Number(owner) === memberId ? badges : undefined;
  }

  async isAlive(memberId: MemberId, id: string): Promise<boolean> {
    const { redis, keys } = this.store;
    const [owner, status] = await Promise.all([
      redis.hget(keys.session(id), 'memberId'),
      redis.hget(keys.account(memberId), 'status'),
    ]);
    return Number(owner) === memberId && !status;
  }

  /** Whether the member logged in, or showed again that it is them, a moment ago. */
  async isFresh(memberId: MemberId, id: string): Promise<boolean> {
    const session = await this.store.redis.hgetall(this.store.keys.session(id));
    return Number(session.memberId) === memberId && isRecent(session.confirmedAt ?? session.startedAt);
  }

  /** The caller has verified the member's passkey, or a new login at their provider. */
  async confirm(id: string): Promise<void> {
    const key = this.store.keys.session(id);
    await this.store.atomically((multi) =>
      multi.hset(key, 'confirmedAt', Date.now()).pexpire(key, SESSION_IDLE_MS),
    );
  }

  /** The most recently used first. */
  async list(memberId: MemberId): Promise<Device[]> {
    const { redis, keys } = this.store;
    const ids = await redis.zrevrange(keys.sessions(memberId), 0, MOST_DEVICES_LISTED - 1);
    const records = await Promise.all(ids.map((id) => redis.hgetall(keys.session(id))));
    return ids.flatMap((id, index) => {
      const { device = '', startedAt, seenAt } = records[index] ?? {};
      return startedAt ? { id, userAgent: device, startedAt: Number(startedAt), seenAt: Number(seenAt) } : [];
    });
  }

  async end(memberId: MemberId, id: string): Promise<void> {
    const { redis, keys } = this.store;
    if ((await redis.zscore(keys.sessions(memberId), id)) === null) return;
    await this.store.atomically((multi) => multi.del(keys.session(id)).zrem(keys.sessions(memberId), id));
    // A live stream checks its session on any signal, and so closes once that has ended.
    await this.signals.send({ kind: 'badges', to: [memberId] });
  }

  async endAll(memberId: MemberId, exceptId?: string): Promise<void> {
    const ids = await this.store.redis.zrange(this.store.keys.sessions(memberId), '0', '-1');
    await Promise.all(ids.filter((id) => id !== exceptId).map((id) => this.end(memberId, id)));
  }

  /** If the session ended meanwhile, this leaves a hash with no member, which logs no one in and expires. */
  private async renew(memberId: MemberId, id: string): Promise<void> {
    const { keys } = this.store;
    const now = Date.now();
    await this.store.atomically((multi) =>
      multi
        .hset(keys.session(id), 'seenAt', now)
        .pexpire(keys.session(id), SESSION_IDLE_MS)
        .zadd(keys.sessions(memberId), 'XX', now, id),
    );
  }
}
