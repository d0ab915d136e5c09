import type { FileStore } from '../../../platform/files/file-store.ts';
import type { Core } from '../../storage/core.ts';
import { type NamedFile, writeBackupFile } from './backup-file.ts';
import { type Claim, readClaim } from './claim.ts';
import { ATTACHMENT_FOLDERS, type Entry, FOLDERS } from './entries.ts';
import type { FilePool } from './file-pool.ts';
import { poolFiles } from './pool-files.ts';
import { snapshot } from './snapshot.ts';

export interface Written {
  bytes: number;
  files: number;
}

/** Where the files go. By default, into the backup itself. */
export interface Placement {
  pool?: FilePool;
  omitsFiles?: boolean;
}

interface Options extends Placement {
  confirmLock: () => Promise<void>;
  claim?: Claim;
  now?: number;
}

/** All are listed before any is copied, to leave out what is uploaded during the copying. */
async function namesIn(files: FileStore, folders: string[]): Promise<string[]> {
  const names: string[] = [];
  for (const folder of folders) for await (const name of files.list(folder)) names.push(name);
  return names;
}

/** The caller holds the backup lock, so every file that the keys name is still there when its turn comes. */
export async function writeBackup(
  core: Pick<Core, 'store' | 'files' | 'log'>,
  path: string,
  { confirmLock, pool, omitsFiles, claim, now = Date.now() }: Options,
): Promise<Written> {
  const { store, files } = core;
  let count = 0;

  async function* entries(): AsyncGenerator<Entry[]> {
    const format = Number(await store.redis.get(store.keys.format));
    yield [
      { kind: 'header', format, madeAt: Date.now(), claim: claim ?? (await readClaim(store)), omitsFiles },
    ];
    yield* snapshot(store);
    if (!pool) return;
    // A waiting Facebook archive is large and holds places and addresses: it must not linger for a week of nights.
    for await (const entry of poolFiles(core, pool, await namesIn(files, ATTACHMENT_FOLDERS), now)) {
      count++;
      yield [entry];
    }
    await confirmLock();
  }

  async function* enclosed(): AsyncGenerator<NamedFile> {
    for (const name of await namesIn(files, omitsFiles ? [] : FOLDERS)) {
      const file = await files.open(name);
      if (!file) continue;
      count++;
      yield { ...file, name };
    }
    await confirmLock();
  }

  const bytes = await writeBackupFile(path, entries(), pool ? undefined : enclosed());
  return { bytes, files: count };
}
