import type { FileStore } from '../../../platform/files/file-store.ts';
import type { Core } from '../../storage/core.ts';
import { writeBackupFile } from './backup-file.ts';
import { type Claim, readClaim } from './claim.ts';
import { type Entry, FOLDERS } from './entries.ts';
import type { FilePool } from './file-pool.ts';
import { snapshot } from './snapshot.ts';

export interface Written {
  bytes: number;
  files: number;
}

async function* fileEntries(files: FileStore, name: string, pool?: FilePool): AsyncGenerator<Entry> {
  if (pool) {
    const sha256 = await pool.keep(files, name);
    if (sha256) yield { kind: 'file', name, sha256 };
    return;
  }
  const file = await files.open(name);
  if (!file) return;
  for await (const chunk of file.content)
    yield { kind: 'part', base64: (chunk as Buffer).toString('base64') };
  yield { kind: 'file', name };
}

/** The caller holds the backup lock, so every photo that the keys name is still there when its turn comes. */
export async function writeBackup(
  { store, files }: Pick<Core, 'store' | 'files'>,
  path: string,
  { confirmLock, pool, claim }: { confirmLock: () => Promise<void>; pool?: FilePool; claim?: Claim },
): Promise<Written> {
  let count = 0;
  async function* entries(): AsyncGenerator<Entry[]> {
    const format = Number(await store.redis.get(store.keys.format));
    yield [{ kind: 'header', format, madeAt: Date.now(), claim: claim ?? (await readClaim(store)) }];
    yield* snapshot(store);
    // All are listed before any is copied, to leave out what is uploaded during the copying.
    const names: string[] = [];
    // A waiting Facebook archive is large and holds places and addresses: it must not linger for a week of nights.
    for (const folder of pool ? ['photos'] : FOLDERS)
      for await (const name of files.list(folder)) names.push(name);
    for (const name of names) {
      for await (const entry of fileEntries(files, name, pool)) {
        if (entry.kind === 'file') count++;
        yield [entry];
      }
    }
    await confirmLock();
  }
  const bytes = await writeBackupFile(path, entries());
  return { bytes, files: count };
}
