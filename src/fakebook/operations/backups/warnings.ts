import { Notifier } from '../../delivery/notifications/notifier.ts';
import { type MemberId, toIds } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { lowSpaceWarning } from './free-space.ts';
import { readBackupState } from './state.ts';

/** A disk that hovers at the limit is one trouble, not one a day. */
const RECOVERY_MARGIN = 1.5;

type Trouble = 'backupFailed' | 'backupCopyFailed' | 'diskFull';

/** Notifies the admins once of each trouble, however long it lasts, and takes that back when it is over. */
export async function warnAdmins(
  core: Core,
  { dataDir, hasNightly }: { dataDir: string; hasNightly: boolean },
): Promise<void> {
  const { redis, keys } = core.store;
  const notifier = new Notifier(core);
  const sinceOf = async (kind: Trouble) => Number(await redis.hget(keys.backups, kind));

  async function update(kind: Trouble, isPresent: boolean): Promise<void> {
    if (isPresent) await redis.hsetnx(keys.backups, kind, Date.now());
    const since = await sinceOf(kind);
    if (!since) return;
    // A notification with the same time as before is no news.
    for (const adminId of toIds<MemberId>(await redis.smembers(keys.admins)))
      await notifier.set(adminId, { kind }, adminId, isPresent ? since : undefined);
    if (!isPresent) await redis.hdel(keys.backups, kind);
  }

  const { failure, copyFailure } = await readBackupState(core.store);
  const lowSpace = await lowSpaceWarning(dataDir, (await sinceOf('diskFull')) ? RECOVERY_MARGIN : 1);
  await update('backupFailed', hasNightly && failure !== undefined);
  await update('backupCopyFailed', hasNightly && copyFailure !== undefined);
  await update('diskFull', lowSpace !== undefined);
}
