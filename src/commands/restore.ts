import { join } from 'node:path';
import type { Config } from '../config.ts';
import { restoreBackup } from '../fakebook/backups/restore.ts';
import { verifyBackup } from '../fakebook/backups/verify.ts';

import { Scratch } from '../files/scratch.ts';
import { Store } from '../redis/store.ts';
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
