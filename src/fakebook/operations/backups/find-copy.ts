import { stat } from 'node:fs/promises';
import { basename, dirname, join, posix } from 'node:path';
import type { FileStore } from '../../../platform/files/file-store.ts';
import { SetupError } from '../../../platform/setup-error.ts';
import { pooledFilesOf } from './backup-file.ts';
import { COPIES, CopyFolder, isBackupCopy, isEncrypted, plainName, storeAt } from './copy-folder.ts';
import { type Destination, isBucket } from './copy-options.ts';
import { FilePool } from './file-pool.ts';

export interface FoundBackup {
  location: string;
  /** Unless it can be read where it lies: brings it and its files into a folder, decrypted, and returns its path. */
  fetch?(into: string): Promise<string>;
}

async function backupsUnder(store: FileStore, folder: string): Promise<string[]> {
  const names: string[] = [];
  for await (const name of store.list(folder)) if (isBackupCopy(basename(name))) names.push(name);
  return names.sort();
}

/** With several networks there, the newest backup may be of one that was started by mistake, so none is chosen. */
async function newestIn(place: Destination, isBackupTo: boolean): Promise<string> {
  const store = storeAt(place);
  let names = await backupsUnder(store, COPIES);
  if (names.length === 0 && !isBackupTo) names = await backupsUnder(store, '');
  const folders = [...new Set(names.map(posix.dirname))].map((folder) =>
    names.filter((name) => posix.dirname(name) === folder),
  );
  const choices = folders.map((backups) => ({
    newest: `${place.to}/${backups.at(-1)}`,
    count: backups.length,
  }));
  if (!choices[0])
    throw new SetupError(
      `There is no backup in ${place.to}.${isBucket(place.to) ? '' : ' Is its disk mounted?'}`,
    );
  if (choices.length === 1) return choices[0].newest;
  const commands = choices.map(
    ({ newest, count }) => `\n  fakebook restore ${newest}   # the newest of ${count}`,
  );
  throw new SetupError(
    `${place.to} holds the backups of ${choices.length} networks. Choose one:${commands.join('')}`,
  );
}

async function fetchInto(folder: CopyFolder, name: string, into: string): Promise<string> {
  const [path, pool] = [join(into, plainName(name)), new FilePool(into)];
  await folder.download(name, path);
  await pool.create();
  for (const sha256 of await pooledFilesOf(path))
    await folder.download(folder.fileName(name, sha256), pool.pathOf(sha256));
  return path;
}

/** The backup that `place.to` names, or the newest in it. `BACKUP_TO` itself is a folder even when it is absent. */
export async function findBackup(place: Destination, { isBackupTo = false } = {}): Promise<FoundBackup> {
  const { to } = place;
  const holdsSeveral =
    isBackupTo ||
    (isBucket(to) ? !isBackupCopy(basename(to)) : (await stat(to).catch(() => undefined))?.isDirectory());
  const location = holdsSeveral ? await newestIn(place, isBackupTo) : to;
  const name = basename(location);
  const needsKey = isBackupCopy(name) && isEncrypted(name);
  if (!isBucket(to) && !needsKey) return { location };

  const folder = new CopyFolder({ ...place, to: dirname(location) }, '');
  if (needsKey && !(await folder.unlock())) throw folder.missingKey();
  return { location, fetch: (into) => fetchInto(folder, name, into) };
}
