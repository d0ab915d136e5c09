import { DAY } from '../../../platform/time/units.ts';
import { digestOf, newToken } from '../../../platform/tokens.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Store } from '../../storage/store.ts';

/** Stands for the member where there is none yet, as in a passkey login. */
export const NOBODY = 0 as MemberId;

/** Outlasts every ticket, so the index of a member's tickets never goes before they do. */
const INDEX_LIFE_MS = 8 * DAY;

export type Purpose =
  | 'reset'
  | 'email-wanted'
  | 'email'
  | 'notice'
  | 'second-step'
  | 'authenticator'
  | 'new-passkey'
  | 'first-passkey'
  | 'device-link'
  | 'provider-visit'
  | 'passkey-login';

export interface Ticket {
  id: string;
  memberId: MemberId;
  /** What the purpose needs: an address, a challenge, a secret or a session. */
  value: string;
}

/** Expiring, single-use permissions. Each is stored under its token's digest, which is also its id. */
export class Tickets {
  constructor(private readonly store: Store) {}

  /** Returns the token. */
  async issue(purpose: Purpose, memberId: MemberId, lifeMs: number, value = ''): Promise<string> {
    const { keys } = this.store;
    const token = newToken();
    const id = digestOf(token);
    const stamp = await this.stampOf(memberId);
    const now = Date.now();
    await this.store.atomically((multi) => {
      multi.hset(keys.ticket(id), { purpose, memberId, value, stamp }).pexpire(keys.ticket(id), lifeMs);
      if (memberId === NOBODY) return multi;
      return multi
        .zadd(keys.tickets(memberId), now + lifeMs, id)
        .zremrangebyscore(keys.tickets(memberId), '-inf', now)
        .pexpire(keys.tickets(memberId), INDEX_LIFE_MS);
    });
    return token;
  }

  peek(purpose: Purpose, token: string): Promise<Ticket | undefined> {
    return this.byId(purpose, digestOf(token));
  }

  async byId(purpose: Purpose, id: string): Promise<Ticket | undefined> {
    const stored = await this.store.redis.hgetall(this.store.keys.ticket(id));
    if (stored.purpose !== purpose) return undefined;
    const memberId = Number(stored.memberId) as MemberId;
    // Whoever takes over an account must not be able to call off the mail that says so.
    if (purpose !== 'notice' && stored.stamp !== (await this.stampOf(memberId))) return undefined;
    return { id, memberId, value: stored.value ?? '' };
  }

  /** Of several requests with one token, only one gets the ticket. */
  async redeem(purpose: Purpose, token: string): Promise<Ticket | undefined> {
    const ticket = await this.peek(purpose, token);
    return ticket && (await this.spend(ticket)) ? ticket : undefined;
  }

  async spend({ id, memberId }: Ticket): Promise<boolean> {
    const { keys } = this.store;
    const [deleted] = await this.store.atomically((multi) =>
      multi.del(keys.ticket(id)).zrem(keys.tickets(memberId), id),
    );
    return deleted === 1;
  }

  async revoke(memberId: MemberId, which: (purpose: Purpose) => boolean): Promise<void> {
    const { redis, keys } = this.store;
    const revokeOne = async (id: string): Promise<void> => {
      const purpose = (await redis.hget(keys.ticket(id), 'purpose')) as Purpose | null;
      if (!purpose || which(purpose)) await this.spend({ id, memberId, value: '' });
    };
    await Promise.all((await redis.zrange(keys.tickets(memberId), '0', '-1')).map(revokeOne));
  }

  /** A ticket dies the moment that the password or address changes, even if the process then does too. */
  async stampOf(memberId: MemberId): Promise<string> {
    const fields = await this.store.redis.hmget(this.store.keys.account(memberId), 'passwordHash', 'email');
    return digestOf(fields.join());
  }
}
