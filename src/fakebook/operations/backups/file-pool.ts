import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { flush, tryToLink, unlessMissing } from '../../../platform/files/disk-store.ts';
import type { FileStore } from '../../../platform/files/file-store.ts';
import { SetupError } from '../../../platform/setup-error.ts';
import { PARTIAL, readPooledFiles } from './backup-file.ts';
import { checkFreeSpace } from './free-space.ts';
import { digestOf } from './seal.ts';

/** The files of all the backups in a folder, each named by its SHA-256. Where it can be, each is a hard link. */
export class FilePool {
  private readonly root: string;

  constructor(readonly folder: string) {
    this.root = join(folder, 'files');
  }

  pathOf(sha256: string): string {
    return join(this.root, sha256);
  }

  async create(): Promise<void> {
    await mkdir(this.root, { recursive: true, mode: 0o700 });
  }

  async isIntact(sha256: string): Promise<boolean> {
    return (await digestOf(createReadStream(this.pathOf(sha256))).catch(unlessMissing)) === sha256;
  }

  /** Throws, in place of ending, if the file is not what its name says. */
  async *read(sha256: string): AsyncIterable<Buffer> {
    const hash = createHash('sha256');
    try {
      for await (const chunk of createReadStream(this.pathOf(sha256))) {
        hash.update(chunk);
        yield chunk;
      }
    } catch (error) {
      unlessMissing(error as NodeJS.ErrnoException);
    }
    if (hash.digest('hex') !== sha256) throw new SetupError(`${this.pathOf(sha256)} is missing or altered.`);
  }

  /** Returns the file's digest, unless it has just been deleted. */
  async add(files: FileStore, name: string): Promise<string | undefined> {
    await this.create();
    const partial = join(this.root, `next${PARTIAL}`);
    // What a crash left may be a link, and writing to it would change a member's file.
    await rm(partial, { force: true });
    try {
      const isLinked = files.localPath && (await tryToLink(files.localPath(name), partial));
      if (!isLinked && !(await this.copy(files, name, partial))) return undefined;
      const sha256 = await digestOf(createReadStream(partial));
      await rename(partial, this.pathOf(sha256));
      return sha256;
    } finally {
      await rm(partial, { force: true });
    }
  }

  /** Makes what was added survive a crash. */
  async flush(): Promise<void> {
    await flush(this.root).catch(unlessMissing);
  }

  /** Deletes the files that no backup in the folder needs. If one cannot be read, it throws and deletes none. */
  async dropUnused(): Promise<void> {
    const unused = new Set(await readdir(this.root).catch(unlessMissing));
    for (const backup of (await readdir(this.folder)).filter((name) => name.endsWith('.fakebook')))
      for await (const { sha256 } of readPooledFiles(join(this.folder, backup))) unused.delete(sha256);
    for (const name of unused) await rm(this.pathOf(name));
  }

  private async copy(files: FileStore, name: string, path: string): Promise<boolean> {
    const file = await files.open(name);
    if (!file) return false;
    try {
      await checkFreeSpace(this.root, file.bytes);
      await writeFile(path, file.content, { mode: 0o600 });
    } finally {
      file.content.destroy();
    }
    await flush(path);
    return true;
  }
}
