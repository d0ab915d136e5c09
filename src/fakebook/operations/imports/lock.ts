import { holdLock } from '../../../platform/redis/lock.ts';
import type { MemberId } from '../../model/ids.ts';
import { importKeys } from '../../storage/keys.ts';
import type { Store } from '../../storage/store.ts';

const EXPIRES_AFTER_MS = 15_000;

/** Other work holds the lock on this member's imports. */
export class Busy extends Error {
  override name = 'Busy';
}

/** One piece of work on a member's imports at a time. It waits only long enough to outlast a holder that died. */
export function withLock<Result>(
  store: Store,
  memberId: MemberId,
  work: (confirm: () => Promise<void>) => Promise<Result>,
): Promise<Result> {
  const lock = {
    key: importKeys(store, memberId).lock,
    expiresAfterMs: EXPIRES_AFTER_MS,
    patienceMs: EXPIRES_AFTER_MS + 1000,
    failure: () => new Busy(),
  };
  return holdLock(store, lock, work);
}
