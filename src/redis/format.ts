import { SetupError } from '../setup-error.ts';
import type { Store } from './store.ts';

/** The version of the data layout. Raise it, with a migration, when older data would be misread. */
export const FORMAT = 1;

/** Stamps an empty database with this release's format, and refuses one that it would misread. */
export async function checkFormat({ redis, keys }: Store): Promise<void> {
  const [found, hasMembers] = await Promise.all([redis.get(keys.format), redis.exists(keys.nextMemberId)]);
  if (found === null && hasMembers) {
    throw new SetupError(
      'This Redis holds data that this Fakebook did not write, perhaps a classic Fakebook. Use another database, or set REDIS_PREFIX.',
    );
  }
  if (found === null) await redis.set(keys.format, FORMAT, 'NX');
  else if (Number(found) !== FORMAT) {
    throw new SetupError(
      `The data has format ${found}, and this release reads format ${FORMAT}. Upgrade Fakebook.`,
    );
  }
}
