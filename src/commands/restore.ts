import { join } from 'node:path';
import type { Config } from '../config/config.ts';
import { restoreBackup } from '../fakebook/operations/backups/restore.ts';
import { verifyBackup } from '../fakebook/operations/backups/verify.ts';
import { Store } from '../fakebook/storage/store.ts';
import { Scratch } from '../platform/files/scratch.ts';
import { filesOf, withRedis } from './open-network.ts';
import { announce, counted } from './progress.ts';

/** Checks a backup, then puts it in the place of the configured network. */
export async function restore(config: Config, file: string, options: { replace: boolean }): Promise<void> {
  announce(`Checking ${file}`);
  const backup = await verifyBackup(file);

  async function restoreTo(redisUrl?: string): Promise<void> {
    const [files, scratch] = [await filesOf(config), new Scratch(join(config.dataDir, 'tmp'))];
    const store = await Store.open({ ...config, redisUrl }, config.redisPrefix);
    try {
      announce('Restoring');
      await restoreBackup({ store, files, scratch }, backup, options);
      const members = counted(await store.redis.zcard(store.keys.members), 'member');
      const madeAt = new Date(backup.madeAt).toISOString();
      console.log(
        `Restored ${members} and ${counted(backup.fileNames.size, 'file')}, from a backup of ${madeAt}.`,
      );
    } finally {
      store.close();
    }
  }

  // As the folder's one server, so that no other can be running or start.
  await withRedis(config, 'server', restoreTo);
}
