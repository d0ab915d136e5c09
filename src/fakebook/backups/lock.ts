import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { script } from '../../redis/script.ts';
import type { Store } from '../../redis/store.ts';
import { SetupError } from '../../setup-error.ts';

const renewLockScript = script<boolean>('renew-lock');

/** How long a dead process's lock outlives it. */
const EXPIRES_AFTER_MS = 30_000;
const RENEW_EVERY_MS = 5000;
const RETRY_MS = 200;

/** Waits for the lock, and holds it during `work`, which calls `confirm` before it makes its result final. */
export async function withLock<Result>(
  store: Store,
  name: 'backup' | 'migration',
  work: (confirm: () => Promise<void>) => Promise<Result>,
): Promise<Result> {
  const [key, holder] = [store.keys.lock(name), randomUUID()];
  const renew = (milliseconds: number) =>
    store.run(renewLockScript, { keys: [key], args: [holder, milliseconds] });
  while (!(await store.redis.set(key, holder, 'PX', EXPIRES_AFTER_MS, 'NX'))) await sleep(RETRY_MS);
  const renewal = setInterval(() => renew(EXPIRES_AFTER_MS).catch(() => {}), RENEW_EVERY_MS);
  try {
    return await work(async () => {
      if (!(await renew(EXPIRES_AFTER_MS)))
        throw new SetupError(`The ${name} lock expired too early. Try again.`);
    });
  } finally {
    clearInterval(renewal);
    await renew(0).catch(() => {});
  }
}
