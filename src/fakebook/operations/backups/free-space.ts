import { statfs } from 'node:fs/promises';
import { unlessMissing } from '../../../platform/files/disk-store.ts';
import { SetupError } from '../../../platform/setup-error.ts';

/** A backup must not take the room that Redis and new photos need. */
const RESERVE_BYTES = 256 * 1024 * 1024;

/** A disk is nearly full with less than a tenth free, but within these bounds. */
const LOW_BYTES = { least: 2 * RESERVE_BYTES, most: 8 * RESERVE_BYTES };

const megabytes = (bytes: number): string => `${Math.round(bytes / 1024 / 1024).toLocaleString('en')} MB`;

export async function checkFreeSpace(folder: string, bytes: number): Promise<void> {
  const { bavail, bsize } = await statfs(folder);
  const [free, needed] = [bavail * bsize, bytes + RESERVE_BYTES];
  if (free >= needed) return;
  throw new SetupError(
    `The disk is too full for a backup: ${megabytes(free)} is free, and ${megabytes(needed)} is needed.`,
  );
}

/** A sentence, if the disk is nearly full. A `margin` above 1 asks for that many times the room. */
export async function lowSpaceWarning(folder: string, margin = 1): Promise<string | undefined> {
  const disk = await statfs(folder).catch(unlessMissing);
  if (!disk) return undefined;
  const free = disk.bavail * disk.bsize;
  const low = Math.min(Math.max((disk.blocks * disk.bsize) / 10, LOW_BYTES.least), LOW_BYTES.most);
  return free < low * margin ? `The disk of DATA_DIR is nearly full: ${megabytes(free)} is free.` : undefined;
}
