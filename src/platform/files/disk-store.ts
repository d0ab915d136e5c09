import {
  constants,
  copyFile,
  link,
  mkdir,
  open,
  readdir,
  rename,
  rm,
  stat,
  writeFile,
} from 'node:fs/promises';
import { dirname, join, posix, resolve, sep } from 'node:path';
import type { ByteRange, Chunks, StoredFile, StreamingStore } from './file-store.ts';

const PARTIAL = '.partial';

/** The folders beside the stored files that only this program writes to. */
const OWN_FOLDERS = ['tmp', 'uploads', 'backups'];

export function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
  return undefined;
}

export async function flush(path: string): Promise<void> {
  const handle = await open(path, 'r');
  await handle.sync().finally(() => handle.close());
}

/** Gives a file a second name. False where that cannot be, as across disks or on FAT. */
export const tryToLink = (path: string, name: string): Promise<boolean> =>
  link(path, name).then(
    () => true,
    () => false,
  );

/** Keeps files in a folder on this machine's disk. None is ever changed in place, so a hard link to one is a safe copy. */
export class DiskStore implements StreamingStore {
  constructor(private readonly root: string) {}

  /** A file of our own, such as a finished upload, is linked. Any other is copied, since it may yet change. */
  put(name: string, path: string): Promise<void> {
    const isOurs = OWN_FOLDERS.some((folder) => resolve(path).startsWith(this.localPath(folder) + sep));
    return this.replace(name, async (partial) => {
      if (!(isOurs && (await tryToLink(path, partial))))
        await copyFile(path, partial, constants.COPYFILE_FICLONE);
    });
  }

  write(name: string, content: Chunks): Promise<void> {
    return this.replace(name, (partial) => writeFile(partial, content, { mode: 0o600 }));
  }

  async open(name: string, range?: ByteRange): Promise<StoredFile | undefined> {
    const handle = await open(this.localPath(name), 'r').catch(unlessMissing);
    return handle && { bytes: (await handle.stat()).size, content: handle.createReadStream(range), range };
  }

  async size(name: string): Promise<number | undefined> {
    return (await stat(this.localPath(name)).catch(unlessMissing))?.size;
  }

  async has(name: string): Promise<boolean> {
    return (await this.size(name)) !== undefined;
  }

  localPath(name: string): string {
    return resolve(join(this.root, name));
  }

  async delete(name: string): Promise<void> {
    await Promise.all([name, name + PARTIAL].map((file) => rm(join(this.root, file), { force: true })));
  }

  async *list(folder: string): AsyncIterable<string> {
    const entries = await readdir(join(this.root, folder), { withFileTypes: true }).catch(unlessMissing);
    for (const entry of entries ?? []) {
      const name = posix.join(folder, entry.name);
      if (entry.isDirectory()) yield* this.list(name);
      else if (!name.endsWith(PARTIAL)) yield name;
    }
  }

  private async replace(name: string, make: (partial: string) => Promise<void>): Promise<void> {
    const target = this.localPath(name);
    const partial = target + PARTIAL;
    await mkdir(dirname(target), { recursive: true, mode: 0o700 });
    // What a crash left may be a link, and writing to it would change the file behind it.
    await rm(partial, { force: true });
    try {
      await make(partial);
      await flush(partial);
      await rename(partial, target);
    } finally {
      await rm(partial, { force: true });
    }
    await flush(dirname(target));
  }
}
