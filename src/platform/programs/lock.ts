import { setTimeout as sleep } from 'node:timers/promises';
import { lock } from 'proper-lockfile';
import { waitAfter } from '../backoff.ts';
import { SetupError } from '../setup-error.ts';
import { MINUTE } from '../time/units.ts';

/** A lock whose holder was killed is free again after this long. */
const STALE_MS = 5000;
/** The holder may be fetching a package over a slow line. */
const PATIENCE_MS = 15 * MINUTE;

async function acquire(path: string): Promise<() => Promise<void>> {
  const deadline = Date.now() + PATIENCE_MS;
  for (let tries = 1; ; tries++) {
    try {
      return await lock(path, { realpath: false, stale: STALE_MS });
    } catch (error) {
      if (!(error instanceof Error && 'code' in error && error.code === 'ELOCKED')) throw error;
      if (Date.now() > deadline)
        throw new SetupError(`Another Fakebook will not let go of ${path}.lock. Stop it.`);
      await sleep(waitAfter(tries, { firstMs: 25, longestMs: 250 }));
    }
  }
}

/** Runs `work` while no other process holds the lock on `path`. */
export async function withLock<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  const release = await acquire(path);
  try {
    return await work();
  } finally {
    await release();
  }
}
