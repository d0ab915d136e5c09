import { SetupError } from '../../../platform/setup-error.ts';
import type { Core } from '../../storage/core.ts';
import { checkFormat } from '../../storage/format.ts';
import type { Store } from '../../storage/store.ts';

interface Progress {
  /** What an interrupted run last saved. */
  cursor?: string;
  save(cursor: string): Promise<void>;
}

export interface Migration {
  /** The format that it makes, from the one before. */
  to: number;
  /** After a crash, whatever followed the last `save` is done again, and must do no harm. */
  run(store: Store, progress: Progress, core: Core): Promise<void>;
}

export interface Plan {
  format: number;
  migrations: Migration[];
}

/** Brings the data to the plan's format, from wherever an earlier run stopped. The caller holds the lock. */
export async function migrate(
  core: Core,
  { format, migrations }: Plan,
  backUp: (format: number) => Promise<string>,
): Promise<void> {
  const { store } = core;
  const { redis, keys } = store;
  const found = await checkFormat(store, format);
  const steps = Array.from({ length: format - found }, (_, index) => {
    const step = migrations.find(({ to }) => to === found + index + 1);
    if (!step) throw new SetupError(`This release cannot upgrade data of format ${found + index}.`);
    return step;
  });
  if (steps.length === 0) return;
  // A resumed run keeps its first backup: a second would be of data that is half changed.
  if (!(await redis.hexists(keys.migration, 'backup'))) {
    await redis.hset(keys.migration, 'backup', await backUp(found));
  }
  for (const step of steps) {
    const field = `cursor:${step.to}`;
    const progress: Progress = {
      cursor: (await redis.hget(keys.migration, field)) ?? undefined,
      async save(cursor) {
        await redis.hset(keys.migration, field, cursor);
      },
    };
    await step.run(store, progress, core);
    await store.atomically((multi) => {
      multi.set(keys.format, step.to);
      return step.to === format ? multi.del(keys.migration) : multi;
    });
  }
}
