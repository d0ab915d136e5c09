import { holdLock } from '../../../platform/redis/lock.ts';
import { SetupError } from '../../../platform/setup-error.ts';
import type { Store } from '../../storage/store.ts';

const EXPIRES_AFTER_MS = 30_000;

/** One backup or restore at a time, and one migration. It waits for another to finish. */
export function withLock<Result>(
  store: Store,
  name: 'backup' | 'migration',
  work: (confirm: () => Promise<void>) => Promise<Result>,
): Promise<Result> {
  const failure = () =>
    new SetupError(
      `The ${name} lock expired too early, or another process has held it for hours. Try again.`,
    );
  return holdLock(store, { key: store.keys.lock(name), expiresAfterMs: EXPIRES_AFTER_MS, failure }, work);
}
