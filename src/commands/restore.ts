import { join } from 'node:path';
import type { Config } from '../config/config.ts';
import { findBackup } from '../fakebook/operations/backups/find-copy.ts';
import { checkTarget, restoreBackup } from '../fakebook/operations/backups/restore.ts';
import { verifyBackup } from '../fakebook/operations/backups/verify.ts';
import { Store } from '../fakebook/storage/store.ts';
import { Scratch } from '../platform/files/scratch.ts';
import { SetupError } from '../platform/setup-error.ts';
import { filesOf, withRedis } from './open-network.ts';
import { announce, counted } from './progress.ts';

/** As the folder's one server, so that no other can be running or start. */
function withStore(config: Config, work: (store: Store) => Promise<void>): Promise<void> {
  return withRedis(config, 'server', async (redisUrl) => {
    const store = await Store.open({ ...config, redisUrl }, config.redisPrefix);
    await work(store).finally(() => store.close());
  });
}

/**
 * Checks a backup, then puts it in the place of the configured network. `source` is a backup, or a folder or
 * bucket whose newest is meant. Default: `BACKUP_TO`.
 */
export async function restore(
  config: Config,
  source: string | undefined,
  options: { replace: boolean },
): Promise<void> {
  const to = source?.replace(/(?<=.)\/+$/, '') ?? config.backupCopy?.to;
  if (!to) throw new SetupError('Name a backup to restore, or set BACKUP_TO.');
  const scratch = new Scratch(join(config.dataDir, 'tmp'));
  const { location, fetch } = await findBackup(
    { ...config.backupCopy, to },
    {
      isBackupTo: source === undefined,
    },
  );

  async function restoreFrom(path: string): Promise<void> {
    announce(`Checking ${location}`);
    const backup = await verifyBackup(path);
    await withStore(config, async (store) => {
      announce('Restoring');
      await restoreBackup({ store, files: await filesOf(config), scratch }, backup, options);
      const members = counted(await store.redis.zcard(store.keys.members), 'member');
      const madeAt = new Date(backup.madeAt).toISOString();
      console.log(
        `Restored ${members} and ${counted(backup.fileNames.size, 'file')}, from a backup of ${madeAt}.`,
      );
    });
  }

  if (!fetch) return restoreFrom(location);
  // A refusal should not wait for a long download.
  await withStore(config, (store) => checkTarget(store, options.replace));
  announce(`Fetching ${location}`);
  await scratch.withFolder(async (folder) => restoreFrom(await fetch(folder)));
}
