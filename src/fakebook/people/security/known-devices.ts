import { DAY } from '../../../platform/time/units.ts';
import { digestOf, newToken } from '../../../platform/tokens.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Store } from '../../storage/store.ts';

export const KNOWN_DEVICE_MS = 365 * DAY;
const MOST_DEVICES = 20;

/** A reset shows less than a whole login does: it must not earn fresh guesses at the second factor. */
export type Proof = 'login' | 'reset';

const entryOf = (token: string, proof: Proof): string =>
  digestOf(proof === 'login' ? token : `${proof} ${token}`);

/** Browsers on which a member has logged in. Being known logs no one in: it only earns rate limits of its own. */
export class KnownDevices {
  constructor(private readonly store: Store) {}

  /** Returns the browser's token. It keeps the one that it has, since several members may share it. */
  async remember(memberId: MemberId, held?: string, proof: Proof = 'login'): Promise<string> {
    const token = held && /^[\w-]{43}$/.test(held) ? held : newToken();
    const key = this.store.keys.knownDevices(memberId);
    await this.store.atomically((multi) =>
      multi
        .zadd(key, Date.now(), entryOf(token, proof))
        .zremrangebyrank(key, 0, -MOST_DEVICES - 1)
        .pexpire(key, KNOWN_DEVICE_MS),
    );
    return token;
  }

  async knows(memberId: MemberId, token: string, proof: Proof = 'login'): Promise<boolean> {
    const { redis, keys } = this.store;
    return (await redis.zscore(keys.knownDevices(memberId), entryOf(token, proof))) !== null;
  }

  async forgetAll(memberId: MemberId): Promise<void> {
    await this.store.redis.del(this.store.keys.knownDevices(memberId));
  }
}
