import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Backoff, waitAfter } from '../backoff.ts';
import { HOUR } from '../time/units.ts';
import type { Database } from './database.ts';
import { script } from './script.ts';

const renewLockScript = script<boolean>('platform/redis/renew-lock.lua');

const BACKOFF: Backoff = { firstMs: 50, longestMs: 500 };
const RENEWALS_PER_EXPIRY = 5;

export interface Lock {
  key: string;
  /** How long a dead process's lock outlives it. */
  expiresAfterMs: number;
  /** How long to wait for another holder. Default: six hours, which outlasts a large backup. */
  patienceMs?: number;
  /** What is thrown when the wait runs out, or the lock is lost. */
  failure(): Error;
}

/**
 * Waits for the lock, and holds it during `work`, which calls `confirm` before it makes a result final. A lock
 * that expired is lost even if it is free: another may have held it in between.
 */
export async function holdLock<Result>(
  database: Database,
  { key, expiresAfterMs, patienceMs = 6 * HOUR, failure }: Lock,
  work: (confirm: () => Promise<void>) => Promise<Result>,
): Promise<Result> {
  const holder = randomUUID();
  const deadline = Date.now() + patienceMs;
  for (let tries = 1; !(await database.redis.set(key, holder, 'PX', expiresAfterMs, 'NX')); tries++) {
    if (Date.now() > deadline) throw failure();
    await sleep(waitAfter(tries, BACKOFF));
  }

  const renew = (milliseconds: number) =>
    database.run(renewLockScript, { keys: [key], args: [holder, milliseconds] });
  const renewal = setInterval(
    () => renew(expiresAfterMs).catch(() => {}),
    expiresAfterMs / RENEWALS_PER_EXPIRY,
  ).unref();
  try {
    return await work(async () => {
      if (!(await renew(expiresAfterMs))) throw failure();
    });
  } finally {
    clearInterval(renewal);
    await renew(0).catch(() => {});
  }
}
