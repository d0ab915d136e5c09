import { readdir, stat } from 'node:fs/promises';
import { unlessMissing } from '../../../platform/files/disk-store.ts';
import { SetupError } from '../../../platform/setup-error.ts';
import type { Core } from '../../storage/core.ts';
import { newClaim, readClaim, saveClaim, withBackups } from './claim.ts';
import { checkDestination, openOwnFolder } from './copy-destination.ts';
import { isEncrypted } from './copy-folder.ts';
import { Mirror } from './copy-mirror.ts';
import { type Destination, isBucket } from './copy-options.ts';
import { withLock } from './lock.ts';
import { isNightly } from './names.ts';
import type { Nightly } from './nightly.ts';
import { type Copied, readBackupState, recordFailure, recordSuccess } from './state.ts';

const failed = (reason: string): string => `The backup could not be copied. ${reason}`;

function reasonOf(error: Error, { to }: Destination): string {
  return error instanceof SetupError ? error.message : `${to}: ${error.message}`;
}

async function backupsIn(folder: string): Promise<string[]> {
  return ((await readdir(folder).catch(unlessMissing)) ?? []).filter(isNightly);
}

async function cautionsOf(
  { to, passphrase }: Destination,
  folder: string,
  copies: string[],
): Promise<string[]> {
  const isSameDisk = !isBucket(to) && (await stat(to)).dev === (await stat(folder)).dev;
  return [
    ...(isSameDisk ? ['The copies are on the same disk as the network, and would be lost with it.'] : []),
    ...(passphrase && !copies.every(isEncrypted)
      ? ['Some copies from before the passphrase stay unencrypted until they rotate.']
      : []),
  ];
}

/** The caller holds the backup lock, so nothing rotates the local backups meanwhile. A failure is recorded and thrown. */
async function copy(
  core: Core,
  nightly: Nightly,
  destination: Destination,
  confirmLock: () => Promise<void>,
): Promise<Copied> {
  try {
    const { last } = await readBackupState(core.store);
    if (!last) throw new SetupError('There is no backup to copy.');
    const claim = await saveClaim(
      core.store,
      withBackups((await readClaim(core.store)) ?? newClaim(), [last.file]),
    );
    // The others here may be of a network that a restore replaced.
    const local = (await backupsIn(nightly.folder)).filter((name) => claim.backups.includes(name));
    const folder = await openOwnFolder(core, destination, claim);
    const mirror = new Mirror({ ...nightly, backups: local, newest: last.file }, folder, core.scratch);
    const newFiles = await mirror.send();
    await confirmLock();
    const kept = await mirror.rotate();
    const copied = {
      at: Date.now(),
      file: last.file,
      to: destination.to,
      isEncrypted: Boolean(destination.passphrase),
      newFiles,
      cautions: await cautionsOf(destination, nightly.folder, kept),
    };
    await recordSuccess(core.store, 'copy', copied);
    return copied;
  } catch (cause) {
    const reason = reasonOf(cause as Error, destination);
    await recordFailure(core.store, 'copyFailure', { at: Date.now(), reason });
    throw new SetupError(failed(reason), { cause });
  }
}

export function copyNow(core: Core, nightly: Nightly, destination: Destination): Promise<Copied> {
  return withLock(core.store, 'backup', (confirmLock) => copy(core, nightly, destination, confirmLock));
}

/** Copies the last backup, if it is on this machine and is not yet there as the settings ask. */
export async function copyIfDue(core: Core, nightly: Nightly, destination: Destination): Promise<void> {
  async function isDue(): Promise<boolean> {
    const { last, copy, copyFailure } = await readBackupState(core.store);
    if (!last || !(await backupsIn(nightly.folder)).includes(last.file)) return false;
    if (copyFailure || copy?.file !== last.file) return true;
    return copy.to !== destination.to || copy.isEncrypted !== Boolean(destination.passphrase);
  }
  if (!(await isDue())) return;
  await withLock(core.store, 'backup', async (confirmLock) => {
    if (!(await isDue())) return;
    await copy(core, nightly, destination, confirmLock).catch((error) =>
      core.log.error({ err: error }, 'copying the backup failed'),
    );
  });
}

/** Why the next copy would fail, or else why the last one did. */
export async function copyProblem(core: Core, destination: Destination): Promise<string | undefined> {
  try {
    await checkDestination(core, destination);
  } catch (error) {
    return `Backups cannot be copied. ${reasonOf(error as Error, destination)}`;
  }
  const { copyFailure } = await readBackupState(core.store);
  return copyFailure && failed(copyFailure.reason);
}
