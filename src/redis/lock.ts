import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { script } from './script.ts';
import type { Store } from './store.ts';

const renewLockScript = script<boolean>('renew-lock');

const RETRY_MS = 100;
const RENEWALS_PER_EXPIRY = 5;

export interface Lock {
  key: string;
  /** How long a dead process's lock outlives it. */
  expiresAfterMs: number;
  /** How long to wait for another holder. Without it, there is no end to the wait. */
  patienceMs?: number;
  /** What is thrown when the wait runs out, or the lock is lost. */
  failure(): Error;
}

/**
 * Waits for the lock, and holds it during `work`, which calls `confirm` before it makes a result final. A lock
 * that expired is lost even if it is free: another may have held it in between.
 */
export async function holdLock<Result>(
  store: Store,
  { key, expiresAfterMs, patienceMs = Infinity, failure }: Lock,
  work: (confirm: () => Promise<void>) => Promise<Result>,
): Promise<Result> {
  const holder = randomUUID();
  const deadline = Date.now() + patienceMs;
  while (!(await store.redis.set(key, holder, 'PX', expiresAfterMs, 'NX'))) {
    if (Date.now() > deadline) throw failure();
    await sleep(RETRY_MS);
  }

  const renew = (milliseconds: number) =>
    store.run(renewLockScript, { keys: [key], args: [holder, milliseconds] });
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
