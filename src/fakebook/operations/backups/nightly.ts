import { mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { DAY } from '../../../platform/time/units.ts';
import type { Core } from '../../storage/core.ts';
import { PARTIAL } from './backup-file.ts';
import { FilePool } from './file-pool.ts';
import { checkFreeSpace } from './free-space.ts';
import { withLock } from './lock.ts';
import { readBackupState } from './state.ts';
import { writeBackup } from './write-backup.ts';

/** By the server's clock. */
const STARTS_AT_HOUR = 3;
const NAME = /^nightly-(\d{4}-\d\d-\d\dT\d\d)(\d\d)(\d\d)Z\.fakebook$/;

export const stampOf = (time: number): string => new Date(time).toISOString().replace(/:|\.\d+/g, '');

function lastNight(now: number): number {
  const night = new Date(now);
  if (night.getHours() < STARTS_AT_HOUR) night.setDate(night.getDate() - 1);
  return night.setHours(STARTS_AT_HOUR, 0, 0, 0);
}

async function rotate(folder: string, keep: number, newest: string): Promise<void> {
  const others = (await readdir(folder))
    .filter((name) => NAME.test(name) && name !== newest)
    .sort()
    .reverse();
  for (const name of others.splice(keep - 1)) await rm(join(folder, name));
  const times = [newest, ...others].map((name) => Date.parse(name.replace(NAME, '$1:$2:$3Z')));
  await new FilePool(folder).dropUnusedSince(Math.min(Date.now(), ...times));
}

/** Makes the backup that the last night was due, unless it has been made. A failure is kept for the health page. */
export async function backUpIfDue(core: Core, folder: string, keep: number, now = Date.now()): Promise<void> {
  const { store, log } = core;
  const { redis, keys } = store;
  async function isDue(): Promise<boolean> {
    const [{ last }, members] = await Promise.all([readBackupState(store), redis.zcard(keys.members)]);
    return members > 0 && (!last || last.at < lastNight(now) || last.at > lastNight(now) + 2 * DAY);
  }
  if (!(await isDue())) return;
  await withLock(store, 'backup', async (confirmLock) => {
    // Another process may have held the lock for the same purpose.
    if (!(await isDue())) return;
    try {
      await mkdir(folder, { recursive: true, mode: 0o700 });
      for (const name of await readdir(folder)) if (name.endsWith(PARTIAL)) await rm(join(folder, name));
      const { last } = await readBackupState(store);
      await checkFreeSpace(folder, last ? 2 * last.bytes : (await store.memory()).used / 2);
      const file = `nightly-${stampOf(now)}.fakebook`;
      const { bytes } = await writeBackup(core, join(folder, file), {
        confirmLock,
        pool: new FilePool(folder),
      });
      await store.atomically((multi) =>
        multi
          .hset(keys.backups, 'last', JSON.stringify({ at: now, file, bytes }))
          .hdel(keys.backups, 'failure'),
      );
      await rotate(folder, keep, file);
    } catch (error) {
      log.error({ err: error }, 'nightly backup failed');
      await redis.hset(
        keys.backups,
        'failure',
        JSON.stringify({ at: now, reason: (error as Error).message }),
      );
    }
  });
}
