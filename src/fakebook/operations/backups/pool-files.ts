import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { unlessMissing } from '../../../platform/files/disk-store.ts';
import { DAY } from '../../../platform/time/units.ts';
import type { Core } from '../../storage/core.ts';
import { readPooledFiles } from './backup-file.ts';
import type { PooledFile } from './entries.ts';
import type { FilePool } from './file-pool.ts';
import { isNightly } from './names.ts';

/** A disk can spoil a file and leave no other sign, so each is read again once in this many nights. */
const NIGHTS_BETWEEN_READINGS = 30;

const isDueForReading = (sha256: string, now: number): boolean =>
  (Number.parseInt(sha256.slice(0, 6), 16) + Math.floor(now / DAY)) % NIGHTS_BETWEEN_READINGS === 0;

/** What the last nightly backup found. It only spares work, so one that is damaged counts as none. */
async function lastFindings(folder: string): Promise<{ files: Map<string, PooledFile>; writtenAt: number }> {
  const files = new Map<string, PooledFile>();
  const last = (await readdir(folder)).filter(isNightly).sort().at(-1);
  try {
    if (!last) return { files, writtenAt: 0 };
    for await (const file of readPooledFiles(join(folder, last))) files.set(file.name, file);
    return { files, writtenAt: (await stat(join(folder, last))).mtimeMs };
  } catch {
    return { files: new Map(), writtenAt: 0 };
  }
}

/** Brings the named files into the pool, and reads only those that are new, changed or due. */
export async function* poolFiles(
  { files, log }: Pick<Core, 'files' | 'log'>,
  pool: FilePool,
  names: string[],
  now: number,
): AsyncGenerator<PooledFile> {
  const last = await lastFindings(pool.folder);

  async function describe(name: string): Promise<{ bytes?: number; modifiedAt?: number }> {
    if (!files.localPath) return { bytes: await files.size(name) };
    const found = await stat(files.localPath(name)).catch(unlessMissing);
    return { bytes: found?.size, modifiedAt: found?.mtimeMs };
  }

  async function isStillPooled({ name, sha256 }: PooledFile, bytes: number): Promise<boolean> {
    const pooled = await stat(pool.pathOf(sha256)).catch(unlessMissing);
    if (pooled?.size !== bytes || pooled.mtimeMs > last.writtenAt) return false;
    if (!isDueForReading(sha256, now) || (await pool.isIntact(sha256))) return true;
    log.error({ name, path: pool.pathOf(sha256) }, 'A file in the backups has been damaged. Check the disk.');
    return false;
  }

  for (const name of names) {
    const { bytes, modifiedAt } = await describe(name);
    if (bytes === undefined) continue;
    const known = last.files.get(name);
    const isUnchanged = known && known.modifiedAt === modifiedAt && (await isStillPooled(known, bytes));
    const sha256 = isUnchanged ? known.sha256 : await pool.add(files, name);
    if (sha256) yield { kind: 'file', name, sha256, modifiedAt };
  }
  await pool.flush();
}
