import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { unlessMissing } from '../../../platform/files/disk-store.ts';
import { SetupError } from '../../../platform/setup-error.ts';
import type { Core } from '../../storage/core.ts';
import { type Claim, newClaim, readClaim, saveClaim } from './claim.ts';
import { COPIES, CopyFolder, isEncrypted, plainName } from './copy-folder.ts';
import { type Destination, isBucket } from './copy-options.ts';
import { readBackupState } from './state.ts';

const exists = async (path: string) => (await stat(path).catch(unlessMissing)) !== undefined;

const folderOf = (destination: Destination, id: string) => new CopyFolder(destination, `${COPIES}/${id}`);

/** Where a disk is not mounted, there is an empty folder on this machine's own, which must not pass for it. */
async function checkMounted({ store }: Core, { to }: Destination): Promise<void> {
  if (isBucket(to)) return;
  const { copy } = await readBackupState(store);
  if (copy?.to === to && !(await exists(`${to}/${COPIES}`)))
    throw new SetupError(
      `The earlier copies are not in ${to}. Is its disk mounted? If it is a new disk, make the folder ${to}/${COPIES}.`,
    );
  if (!(await exists(dirname(to))))
    throw new SetupError(`There is no folder ${dirname(to)}. Is its disk mounted?`);
}

/** A passphrase that changed may be a slip, and must not replace the backups that the right one opens. */
async function unlock(folder: CopyFolder, backups: string[]): Promise<boolean> {
  try {
    const hasKey = await folder.unlock();
    if (!hasKey && backups.some(isEncrypted)) throw folder.missingKey();
    return hasKey;
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    throw new SetupError(
      `${error.message} Put it back as it was, or set BACKUP_TO to a new folder to start afresh.`,
    );
  }
}

/** Throws what the next copy would, as far as that shows without writing. */
export async function checkDestination(core: Core, destination: Destination): Promise<void> {
  await checkMounted(core, destination);
  const folder = folderOf(destination, (await readClaim(core.store))?.id ?? 'none');
  await unlock(folder, (await folder.list()).backups);
}

/** Two machines that run one network, as after a trial restore, must not rotate each other's backups away. */
async function isTaken(folder: CopyFolder, { backups, owners }: Claim): Promise<boolean> {
  const [owner, newest] = [await folder.owner(), (await folder.list()).backups.at(-1)];
  if (owner === owners[0]) return false;
  return Boolean((owner && !owners.includes(owner)) || (newest && !backups.includes(plainName(newest))));
}

/** The network's own folder, ready for copies. The caller holds the backup lock. */
export async function openOwnFolder(core: Core, destination: Destination, claim: Claim): Promise<CopyFolder> {
  const { passphrase } = destination;
  await checkMounted(core, destination);
  const folder = folderOf(destination, claim.id);
  if (await isTaken(folder, claim))
    return openOwnFolder(core, destination, await saveClaim(core.store, newClaim(claim.backups)));
  const hasKey = await unlock(folder, (await folder.list()).backups);
  await folder.setOwner(claim.owners[0] ?? '');
  if (passphrase && !hasKey) await folder.createKey(passphrase);
  return folder;
}
