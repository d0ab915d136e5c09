import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { HOUR } from '../time/units.ts';
import { unlessMissing } from './disk-store.ts';

const ABANDONED_AFTER_MS = 6 * HOUR;

/** Temporary files. They stay inside the data folder, which is as private as they are and has room. */
export class Scratch {
  constructor(private readonly root: string) {}

  /** A path that nothing uses. The caller removes what it puts there. */
  async newPath(): Promise<string> {
    await mkdir(this.root, { recursive: true, mode: 0o700 });
    return join(this.root, randomUUID());
  }

  /** Work that may be repeated can `name` its folder, and so clears away what an earlier attempt left. */
  async withFolder<Result>(work: (folder: string) => Promise<Result>, name?: string): Promise<Result> {
    const folder = join(this.root, name ?? randomUUID());
    if (name) await rm(folder, { recursive: true, force: true });
    await mkdir(folder, { recursive: true, mode: 0o700 });
    return work(folder).finally(() => rm(folder, { recursive: true, force: true }));
  }

  /** Removes what a process that died left behind. */
  async sweep(untouchedSince = Date.now() - ABANDONED_AFTER_MS): Promise<void> {
    for (const name of (await readdir(this.root).catch(unlessMissing)) ?? []) {
      const path = join(this.root, name);
      const found = await stat(path).catch(unlessMissing);
      if (found && found.mtimeMs < untouchedSince) await rm(path, { recursive: true, force: true });
    }
  }
}
