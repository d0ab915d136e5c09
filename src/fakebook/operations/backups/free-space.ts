import { statfs } from 'node:fs/promises';
import { SetupError } from '../../../platform/setup-error.ts';

/** A backup must not take the room that Redis and new photos need. */
const RESERVE_BYTES = 256 * 1024 * 1024;

const megabytes = (bytes: number): string => `${Math.round(bytes / 1024 / 1024).toLocaleString('en')} MB`;

export async function checkFreeSpace(folder: string, bytes: number): Promise<void> {
  const { bavail, bsize } = await statfs(folder);
  const [free, needed] = [bavail * bsize, bytes + RESERVE_BYTES];
  if (free >= needed) return;
  throw new SetupError(
    `The disk is too full for a backup: ${megabytes(free)} is free, and ${megabytes(needed)} is needed.`,
  );
}
