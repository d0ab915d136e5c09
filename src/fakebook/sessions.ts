import { createHash, randomBytes } from 'node:crypto';
import type { Store } from '../redis/store.ts';
import { type Account, toAccount } from './accounts/account.ts';
import type { Core } from './core.ts';
import type { MemberId } from './ids.ts';
import type { Signals } from './live/signals.ts';

/** A session that goes unused for this long ends. */
export const SESSION_IDLE_MS = 30 * 24 * 60 * 60 * 1000;
const RENEW_AFTER_MS = 60 * 60 * 1000;

export interface Badges {
  requests: number;
  messages: number;
  notifications: number;
}

export interface Session {
  /** The digest of the token: it names the session, and logs no one in. */
  id: string;
  account: Account;
  badges: Badges;
  /** Whether this use pushed the expiry back, so that the cookie's should be too. */
  renewed: boolean;
}

const digestOf = (token: string): string => createHash('sha256').update(token).digest('hex');

export class Sessions {
  private readonly store: Store;

  private readonly signals: Signals;

  constructor({ store, signals }: Core) {
    this.store = store;
    this.signals = signals;
  }

  /** Returns the token for the cookie. It starts with the member's id, so that `resume` needs one round trip. */
  async start(memberId: MemberId, device = ''): Promise<string> {
    const { keys } = this.store;
    const token = `${memberId}.${randomBytes(32).toString('base64url')}`;
    const id = digestOf(token);
    const now = Date.now();
    await this.store.atomically((multi) =>
      multi
        .hset(keys.session(id), { memberId, startedAt: now, seenAt: now, device: device.slice(0, 300) })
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
    const [[owner, seenAt], fields, badges] = await Promise.all([
      redis.hmget(keys.session(id), 'memberId', 'seenAt'),
      redis.hgetall(keys.account(memberId)),
      this.badges(memberId),
    ]);
    const account = toAccount(memberId, fields);
    if (Number(owner) !== memberId || !account) return undefined;

    const renewed = Date.now() - Number(seenAt) > RENEW_AFTER_MS;
    if (renewed) await this.renew(memberId, id);
    return { id, account, badges, renewed };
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

  async end(memberId: MemberId, id: string): Promise<void> {
    const { redis, keys } = this.store;
    if ((await redis.zscore(keys.sessions(memberId), id)) === null) return;
    await this.store.atomically((multi) => multi.del(keys.session(id)).zrem(keys.sessions(memberId), id));
    // Any signal makes a stream look at its session.
    await this.signals.send({ kind: 'badges', to: [memberId] });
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
