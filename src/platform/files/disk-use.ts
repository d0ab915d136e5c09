import { mkdir, readdir, stat, statfs } from 'node:fs/promises';
import { join } from 'node:path';
import { unlessMissing } from './disk-store.ts';

/** A page must not wait on a folder of a million photos. */
const MOST_FILES_COUNTED = 20_000;

export interface DiskUse {
  /** The bytes in the folder: only some of them, unless `isWhole`. */
  folder: number;
  isWhole: boolean;
  free: number;
  size: number;
}

export async function diskUse(root: string): Promise<DiskUse> {
  await mkdir(root, { recursive: true, mode: 0o700 });
  const folders = [root];
  let [bytes, counted] = [0, 0];
  while (folders.length > 0 && counted < MOST_FILES_COUNTED) {
    const folder = folders.shift() ?? root;
    const entries = (await readdir(folder, { withFileTypes: true }).catch(unlessMissing)) ?? [];
    folders.push(...entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(folder, name)));
    const files = entries
      .filter((entry) => entry.isFile())
      .map(({ name }) => stat(join(folder, name)).catch(unlessMissing));
    for (const file of await Promise.all(files)) bytes += file?.size ?? 0;
    counted += files.length;
  }
  const { bavail, blocks, bsize } = await statfs(root);
  return { folder: bytes, isWhole: folders.length === 0, free: bavail * bsize, size: blocks * bsize };
}
