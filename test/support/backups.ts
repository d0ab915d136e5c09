import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inject, onTestFinished } from 'vitest';
import { restoreBackup } from '../../src/fakebook/operations/backups/restore.ts';
import { verifyBackup } from '../../src/fakebook/operations/backups/verify.ts';
import { Store } from '../../src/fakebook/storage/store.ts';
import { DiskStore } from '../../src/platform/files/disk-store.ts';
import { Scratch } from '../../src/platform/files/scratch.ts';
import { freshPrefix, openNetwork } from './fakebook.ts';

export function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'fakebook-backup-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function backUp(network) {
  const path = join(newFolder(), 'network.fakebook');
  await network.fakebook.admin.backups.write(path);
  return path;
}

/** Restores a backup, by default to a new network, and opens the result. */
export async function restored(path, options = {}) {
  const { redisUrl, prefix = freshPrefix(), dataDir = newFolder(), replace } = options;
  const { files = new DiskStore(dataDir) } = options;
  const topology = redisUrl ? { redisUrl } : inject('topology');
  const backup = await verifyBackup(path);
  const store = await Store.open(topology, prefix);
  const scratch = new Scratch(join(dataDir, 'tmp'));
  await restoreBackup({ store, files, scratch }, backup, { replace }).finally(() => store.close());
  return openNetwork({ ...topology, prefix, dataDir });
}
