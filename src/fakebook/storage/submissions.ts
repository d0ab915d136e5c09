import { createHash } from 'node:crypto';
import { script } from '../../platform/redis/script.ts';
import type { Store } from './store.ts';

const claimIdScript = script<number>('fakebook/storage/claim-id.lua');

export const SUBMISSION_KEPT_SECONDS = 24 * 60 * 60;

export interface Submitted {
  /** Names one showing of a form. Sent again with the same content, it makes nothing new. */
  submission?: string;
}

/** The content counts too: a form that was gone back to and filled in differently is a new submission. */
export function submissionDigest(submission: string | undefined, content: unknown[]): string | undefined {
  return submission
    ? createHash('sha256')
        .update(JSON.stringify([submission, content]))
        .digest('base64url')
    : undefined;
}

/** The next id from a counter, or the one that this submission got before. */
export async function claimId<Id extends number>(
  store: Store,
  counter: string,
  digest?: string,
): Promise<Id> {
  // Were the counter to fall back in a failover, a later record would get the same id.
  const replicated = store.orderingFence();
  const call = { keys: [counter, store.keys.submission(digest ?? '')], args: [SUBMISSION_KEPT_SECONDS] };
  const id = await (digest ? store.run(claimIdScript, call) : store.redis.incr(counter));
  await replicated();
  return id as Id;
}
