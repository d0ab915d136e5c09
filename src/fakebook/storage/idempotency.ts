import { holdLock } from '../../platform/redis/lock.ts';
import { digestOf } from '../../platform/tokens.ts';
import { NotFound, Refusal } from '../model/errors.ts';
import type { MemberId } from '../model/ids.ts';
import type { Store } from './store.ts';
import { SUBMISSION_KEPT_SECONDS } from './submissions.ts';

const LOCK = {
  expiresAfterMs: 10_000,
  patienceMs: 30_000,
  failure: () => new Refusal({ code: 'idempotency-key-busy' }),
};

interface Attempt<Made> {
  fingerprint: string;
  outcome?: { made: Made };
}

/**
 * Runs `create` once for a member's key, and for a day gives its result to every repeat. A request that was refused
 * leaves the key free. `create` gets a submission token, which covers a process that dies before the result is kept.
 */
export function createOnce<Made>(
  store: Store,
  { memberId, key, fingerprint }: { memberId: MemberId; key: string; fingerprint: string },
  create: (submission: string) => Promise<Made>,
): Promise<Made> {
  const { redis, keys } = store;
  const digest = digestOf(`${memberId} ${key}`);
  const keep = (attempt: Attempt<Made>) =>
    redis.set(keys.idempotency(digest), JSON.stringify(attempt), 'EX', SUBMISSION_KEPT_SECONDS);

  return holdLock(store, { ...LOCK, key: keys.idempotencyLock(digest) }, async () => {
    const earlier = JSON.parse((await redis.get(keys.idempotency(digest))) ?? 'null') as Attempt<Made> | null;
    if (earlier && earlier.fingerprint !== fingerprint)
      throw new Refusal({ code: 'idempotency-key-reused' }, 'Idempotency-Key');
    if (earlier?.outcome) return earlier.outcome.made;

    await keep({ fingerprint });
    try {
      const made = await create(digest);
      await keep({ fingerprint, outcome: { made } });
      return made;
    } catch (error) {
      const wasRefused = error instanceof Refusal || error instanceof NotFound;
      if (wasRefused && !earlier) await redis.del(keys.idempotency(digest));
      throw error;
    }
  });
}
