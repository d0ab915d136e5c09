import { join } from 'node:path';
import type { Config } from '../config.ts';
import { restoreBackup } from '../fakebook/backups/restore.ts';
import { verifyBackup } from '../fakebook/backups/verify.ts';
import { DiskStore } from '../files/disk-store.ts';
import { Scratch } from '../files/scratch.ts';
import { createLog } from '../log.ts';
import { EmbeddedRedis } from '../redis/embedded/embedded-redis.ts';
import { Store } from '../redis/store.ts';
import { announce, counted } from './progress.ts';

/** Checks a backup, then puts it in the place of the configured network. */
export async function restore(config: Config, file: string, options: { replace: boolean }): Promise<void> {
  const { dataDir } = config;
  announce(`Checking ${file}`);
  const backup = await verifyBackup(file);

  async function restoreTo(redisUrl?: string): Promise<void> {
    const files = config.s3
      ? new (await import('../files/s3-store.ts')).S3Store(config.s3)
      : new DiskStore(dataDir);
    const store = await Store.open({ ...config, redisUrl }, config.redisPrefix);
    try {
      announce('Restoring');
      await restoreBackup({ store, files, scratch: new Scratch(join(dataDir, 'tmp')) }, backup, options);
      const members = counted(await store.redis.zcard(store.keys.members), 'member');
      const madeAt = new Date(backup.madeAt).toISOString();
      console.log(
        `Restored ${members} and ${counted(backup.fileNames.size, 'file')}, from a backup of ${madeAt}.`,
      );
    } finally {
      store.close();
    }
  }

  if (config.redisUrl || config.redisSentinels || config.redisCluster) return restoreTo(config.redisUrl);
  // As the folder's one server, so that no other can be running or start.
  const embedded = await EmbeddedRedis.open(dataDir, 'server', createLog(config.logLevel));
  await restoreTo(embedded.url).finally(() => embedded.close());
}
