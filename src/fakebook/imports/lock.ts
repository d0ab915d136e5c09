import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { script } from '../../redis/script.ts';
import type { Store } from '../../redis/store.ts';
import type { MemberId } from '../ids.ts';
import { importKeys } from './keys.ts';

const holdScript = script<boolean>('hold-import');

/** The lock of a process that died frees itself after this. */
const HELD_MS = 15_000;
const RETRY_MS = 100;

export class Busy extends Error {
  override name = 'Busy';
}

/** One piece of work on a member's imports at a time. `confirm` throws if the lock has passed to another. */
export async function withLock<Result>(
  store: Store,
  memberId: MemberId,
  work: (confirm: () => Promise<void>) => Promise<Result>,
): Promise<Result> {
  const holder = randomUUID();
  const hold = (ms: number) =>
    store.run(holdScript, { keys: [importKeys(store, memberId).lock], args: [holder, ms] });
  for (const deadline = Date.now() + HELD_MS + 1000; !(await hold(HELD_MS)); await sleep(RETRY_MS))
    if (Date.now() > deadline) throw new Busy();

  const renewal = setInterval(() => hold(HELD_MS).catch(() => {}), HELD_MS / 5).unref();
  try {
    return await work(async () => {
      if (!(await hold(HELD_MS))) throw new Busy();
    });
  } finally {
    clearInterval(renewal);
    await hold(0).catch(() => {});
  }
}
