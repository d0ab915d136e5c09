import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import type { Scratch } from '../../../platform/files/scratch.ts';
import { SetupError } from '../../../platform/setup-error.ts';
import { pooledFilesOf } from './backup-file.ts';
import { type CopyFolder, plainName } from './copy-folder.ts';
import { FilePool } from './file-pool.ts';
import type { Nightly } from './nightly.ts';

interface Local extends Nightly {
  backups: string[];
  /** The one just made, whatever the clock said of the others. */
  newest: string;
}

/** Brings a folder of copies up to date with the nightly backups on this machine. */
export class Mirror {
  constructor(
    private readonly local: Local,
    private readonly copies: CopyFolder,
    private readonly scratch: Scratch,
  ) {}

  /** Sends the newest backup, then any that an outage held back. Returns how many files were new. */
  async send(): Promise<number> {
    const { backups, files } = await this.copies.list();
    const had = files.size;
    for (const name of this.worthKeeping(backups)) {
      const isMissing = this.local.backups.includes(name) && !backups.includes(this.copies.backupName(name));
      if (isMissing || name === this.local.newest) await this.sendBackup(name, files);
    }
    return files.size - had;
  }

  /** Deletes old backups, then the files that no other needs. Returns the backups that stay. */
  async rotate(): Promise<string[]> {
    const { backups, files: unused } = await this.copies.list();
    const wanted = this.worthKeeping(backups);
    const hasEncryptedTwin = (name: string) => name === plainName(name) && backups.includes(`${name}.age`);
    const kept = backups.filter((name) => wanted.includes(plainName(name)) && !hasEncryptedTwin(name));
    for (const name of backups) if (!kept.includes(name)) await this.copies.delete(name);
    for (const name of kept)
      for (const sha256 of await this.filesOf(name)) unused.delete(this.copies.fileName(name, sha256));
    for (const name of unused) await this.copies.delete(name);
    return kept;
  }

  /** Newest first. */
  private worthKeeping(copied: string[]): string[] {
    const { backups, newest, keep } = this.local;
    const all = [...backups, ...copied.map(plainName)].sort().reverse();
    return [...new Set([newest, ...all])].slice(0, keep);
  }

  /** The backup goes last, so that it is never there without its files. */
  private async sendBackup(name: string, present: Set<string>): Promise<void> {
    const { copies } = this;
    const [copy, pool] = [copies.backupName(name), new FilePool(this.local.folder)];
    for (const sha256 of await this.filesOf(name)) {
      const file = copies.fileName(copy, sha256);
      if (present.has(file)) continue;
      await copies.upload(file, pool.read(sha256));
      present.add(file);
    }
    const { files } = await copies.list();
    if (![...present].every((file) => files.has(file)))
      throw new SetupError(
        `Files went missing from ${copies.location} during the copy. Is its disk mounted?`,
      );
    await copies.upload(copy, createReadStream(join(this.local.folder, name)));
  }

  private async filesOf(backup: string): Promise<Set<string>> {
    const name = plainName(backup);
    if (this.local.backups.includes(name)) return pooledFilesOf(join(this.local.folder, name));
    return this.scratch.withFolder(async (folder) => {
      await this.copies.download(backup, join(folder, name));
      return pooledFilesOf(join(folder, name));
    });
  }
}
