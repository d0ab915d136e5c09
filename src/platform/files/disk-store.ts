import { copyFile, mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import type { FileStore, StoredFile } from './file-store.ts';

const PARTIAL = '.partial';

export function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
  return undefined;
}

export async function flush(path: string): Promise<void> {
  const handle = await open(path, 'r');
  await handle.sync().finally(() => handle.close());
}

/** Keeps files in a folder on this machine's disk. */
export class DiskStore implements FileStore {
  constructor(private readonly root: string) {}

  async put(name: string, path: string): Promise<void> {
    const target = join(this.root, name);
    await mkdir(dirname(target), { recursive: true, mode: 0o700 });
    await copyFile(path, target + PARTIAL);
    await flush(target + PARTIAL);
    await rename(target + PARTIAL, target);
    await flush(dirname(target));
  }

  async open(name: string): Promise<StoredFile | undefined> {
    const handle = await open(join(this.root, name), 'r').catch(unlessMissing);
    return handle && { bytes: (await handle.stat()).size, content: handle.createReadStream() };
  }

  async has(name: string): Promise<boolean> {
    return (await stat(join(this.root, name)).catch(unlessMissing)) !== undefined;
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
}
