import { SetupError } from '../../../platform/setup-error.ts';
import { createKeys } from '../../storage/keys.ts';
import type { Store } from '../../storage/store.ts';
import { QUEUE_NAME } from '../../storage/tasks.ts';
import type { KeyEntry } from './entries.ts';
import { ownKeys } from './own-keys.ts';
import { WatchedMaster } from './watched-master.ts';

const PASSES_PER_PAUSE = 10;
const MOST_PASSES = 100;
const MOST_PASSES_WITHOUT_PAUSE = 2000;
/** Well inside the time that a page waits for Redis. */
const LONGEST_PAUSE_MS = 750;

const canonical = createKeys();

/** These describe running workers, which a restored network does not have. */
const WORKER_STATE = new RegExp(
  `^${canonical.queuePrefix}:${QUEUE_NAME}:(events|stalled|stalled-check|.+:lock)$`,
);

async function isSettled(masters: WatchedMaster[]): Promise<boolean> {
  const counts = await Promise.all(masters.map((master) => master.countChanged()));
  return counts.every((count) => count === 0);
}

function checkPatience(masters: WatchedMaster[], pass: number): void {
  const canPause = masters.every((master) => master.canPause);
  if (pass <= (canPause ? MOST_PASSES : MOST_PASSES_WITHOUT_PAUSE)) return;
  const advice = canPause ? '' : ', or use a Redis that allows CLIENT PAUSE WRITE (6.2 or newer)';
  throw new SetupError(`The network changes faster than it can be read. Try at a quieter time${advice}.`);
}

/** Keeps what it reads in memory, so that members do not wait on a disk. */
async function readWhilePaused(
  masters: WatchedMaster[],
): Promise<{ batches: KeyEntry[][]; settled: boolean }> {
  const batches: KeyEntry[][] = [];
  try {
    await Promise.all(masters.map((master) => master.pauseWrites(LONGEST_PAUSE_MS)));
    await isSettled(masters);
    for (const master of masters) for await (const batch of master.readChanged()) batches.push(batch);
    return { batches, settled: await isSettled(masters) };
  } finally {
    await Promise.all(masters.map((master) => master.resumeWrites()));
  }
}

/**
 * The network's keys as they were at one instant. It reads them all, then those that changed meanwhile, until a
 * pass ends with none changed: at that instant, the last entry for each key was true.
 */
export async function* snapshot(store: Store): AsyncGenerator<KeyEntry[]> {
  const own = await ownKeys(store);
  function nameOf(key: string): string | undefined {
    const name = own.nameOf(key);
    // The format is in the header, because a restore writes it last.
    return name === undefined || name === canonical.format || WORKER_STATE.test(name) ? undefined : name;
  }
  const masters = store.masters().map((master) => new WatchedMaster(master, own.prefix, nameOf));
  try {
    for (const master of masters) await master.watch();
    for (const master of masters) yield* master.readAll();
    for (let pass = 1; !(await isSettled(masters)); pass++) {
      checkPatience(masters, pass);
      if (pass % PASSES_PER_PAUSE === 0) {
        const { batches, settled } = await readWhilePaused(masters);
        yield* batches;
        if (settled) return;
      } else {
        for (const master of masters) yield* master.readChanged();
      }
    }
  } finally {
    for (const master of masters) master.close();
  }
}
