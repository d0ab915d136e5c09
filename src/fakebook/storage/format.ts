import { SetupError } from '../../platform/setup-error.ts';
import type { Store } from './store.ts';

/** The version of the data layout. Raise it, with a migration, when older data would be misread. */
export const FORMAT = 4;

/** Stands in for the format from a restore's first write to its last. */
export const RESTORING = 'restoring';

/** The stamp, or null in an empty database. Refuses members with no stamp, which another program wrote. */
export async function readStamp({ redis, keys }: Store): Promise<string | null> {
  // In this order, because a Fakebook that is starting beside this one writes them in the other.
  const [hasMembers, found] = await Promise.all([redis.exists(keys.nextMemberId), redis.get(keys.format)]);
  if (found === null && hasMembers) {
    throw new SetupError(
      'This Redis holds data that this Fakebook did not write, perhaps a classic Fakebook. Use another database, or set REDIS_PREFIX. Then bring a classic Fakebook in with: fakebook import classic REDIS_URL',
    );
  }
  return found;
}

/** The data's format, which may be an older one. Stamps an empty database, and refuses one that it would misread. */
export async function checkFormat(store: Store, current = FORMAT): Promise<number> {
  const found = await readStamp(store);
  if (found === null) {
    await store.redis.set(store.keys.format, current, 'NX');
    return checkFormat(store, current);
  }
  if (found === RESTORING) {
    throw new SetupError(
      'A restore of this network has not finished. If it was interrupted, run the same command again: fakebook restore FILE',
    );
  }
  if (!/^\d+$/.test(found) || Number(found) > current) {
    throw new SetupError(
      `The data has format ${found}, and this release reads format ${current}. Upgrade Fakebook.`,
    );
  }
  return Number(found);
}
