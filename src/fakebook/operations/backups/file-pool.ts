import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, readdir, rename, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { flush, unlessMissing } from '../../../platform/files/disk-store.ts';
import type { FileStore } from '../../../platform/files/file-store.ts';
import { MINUTE } from '../../../platform/time/units.ts';
import { digestOf, PARTIAL } from './backup-file.ts';
import { checkFreeSpace } from './free-space.ts';

/** Some file systems round times to two seconds. */
const CLOCK_SLACK_MS = MINUTE;

/** One copy of each file for all the nightly backups of a folder, named by its SHA-256 and dated by its last use. */
export class FilePool {
  private readonly root: string;

  constructor(backupsFolder: string) {
    this.root = join(backupsFolder, 'files');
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

  /** Returns the file's digest, unless it has just been deleted. */
  async keep(files: FileStore, name: string): Promise<string | undefined> {
    const file = await files.open(name);
    if (!file) return undefined;
    const sha256 = await digestOf(file.content);
    if (!(await this.isIntact(sha256))) return this.copy(files, name, file.bytes);
    await utimes(this.pathOf(sha256), new Date(), new Date());
    return sha256;
  }

  async dropUnusedSince(time: number): Promise<void> {
    for (const name of (await readdir(this.root).catch(unlessMissing)) ?? []) {
      const path = this.pathOf(name);
      if ((await stat(path)).mtimeMs < time - CLOCK_SLACK_MS) await rm(path);
    }
  }

  private async copy(files: FileStore, name: string, bytes: number): Promise<string | undefined> {
    await this.create();
    await checkFreeSpace(this.root, bytes);
    const file = await files.open(name);
    if (!file) return undefined;
    const partial = join(this.root, `next${PARTIAL}`);
    await pipeline(file.content, createWriteStream(partial, { mode: 0o600 }));
    await flush(partial);
    const sha256 = await digestOf(createReadStream(partial));
    await rename(partial, this.pathOf(sha256));
    await flush(this.root);
    return sha256;
  }
}
