import { mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { DAY } from '../../../platform/time/units.ts';
import type { Core } from '../../storage/core.ts';
import { PARTIAL } from './backup-file.ts';
import { newClaim, readClaim, saveClaim, withBackups } from './claim.ts';
import { FilePool } from './file-pool.ts';
import { checkFreeSpace } from './free-space.ts';
import { withLock } from './lock.ts';
import { isNightly, nightlyName } from './names.ts';
import { readBackupState, recordFailure, recordSuccess } from './state.ts';
import { writeBackup } from './write-backup.ts';

/** By the server's clock. */
const STARTS_AT_HOUR = 3;

export interface Nightly {
  folder: string;
  /** How many backups to keep. */
  keep: number;
}

function lastNight(now: number): number {
  const night = new Date(now);
  if (night.getHours() < STARTS_AT_HOUR) night.setDate(night.getDate() - 1);
  return night.setHours(STARTS_AT_HOUR, 0, 0, 0);
}

async function rotate(folder: string, keep: number, newest: string): Promise<void> {
  const others = (await readdir(folder))
    .filter((name) => isNightly(name) && name !== newest)
    .sort()
    .reverse();
  for (const name of others.splice(keep - 1)) await rm(join(folder, name));
}

async function backUp(
  core: Core,
  { folder, keep }: Nightly,
  now: number,
  confirmLock: () => Promise<void>,
): Promise<void> {
  const { store, log } = core;
  await mkdir(folder, { recursive: true, mode: 0o700 });
  for (const name of await readdir(folder)) if (name.endsWith(PARTIAL)) await rm(join(folder, name));
  const { last } = await readBackupState(store);
  await checkFreeSpace(folder, last ? 2 * last.bytes : (await store.memory()).used / 2);
  const file = nightlyName(now);
  const claim = withBackups((await readClaim(store)) ?? newClaim(), [file]);
  const pool = new FilePool(folder);
  const { bytes } = await writeBackup(core, join(folder, file), { confirmLock, pool, claim, now });
  await saveClaim(store, claim);
  await recordSuccess(store, 'last', { at: now, file, bytes });
  await rotate(folder, keep, file);
  await pool
    .dropUnused()
    .catch((error) => log.error({ err: error }, 'the files of old backups were not deleted'));
}

/** Makes the backup that the last night was due, unless it has been made. A failure is kept for the health page. */
export async function backUpIfDue(core: Core, nightly: Nightly, now: number): Promise<void> {
  const { store, log } = core;
  async function isDue(): Promise<boolean> {
    const [{ last }, members] = await Promise.all([
      readBackupState(store),
      store.redis.zcard(store.keys.members),
    ]);
    return members > 0 && (!last || last.at < lastNight(now) || last.at > lastNight(now) + 2 * DAY);
  }
  if (!(await isDue())) return;
  await withLock(store, 'backup', async (confirmLock) => {
    // Another process may have held the lock for the same purpose.
    if (!(await isDue())) return;
    await backUp(core, nightly, now, confirmLock).catch((error: Error) => {
      log.error({ err: error }, 'nightly backup failed');
      return recordFailure(store, 'failure', { at: now, reason: error.message });
    });
  });
}

export function backUpNow(core: Core, nightly: Nightly): Promise<void> {
  return withLock(core.store, 'backup', (confirmLock) => backUp(core, nightly, Date.now(), confirmLock));
}
