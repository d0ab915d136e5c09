import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Dimensions, fitted, SIZE_NAMES } from '../sizes.ts';
import { imageFrom, type Picture } from './picture.ts';

/** Writes every size from the one decoded picture. */
export async function writeSizes(picture: Picture, folder: string): Promise<void> {
  // A small picture is the same at several sizes, and is encoded once for them all.
  const encodings = new Map<string, Promise<Buffer>>();
  const files = await Promise.all(
    SIZE_NAMES.map(async (size) => {
      const dimensions = fitted(picture, size);
      const key = `${dimensions.width}x${dimensions.height}`;
      const encoding = encodings.get(key) ?? encode(picture, dimensions);
      encodings.set(key, encoding);
      return { name: `${size}.webp`, bytes: await encoding };
    }),
  );
  await mkdir(folder, { recursive: true });
  // Written by Node, not libvips, so that a full disk is reported with its code.
  for (const { name, bytes } of files) await writeFile(join(folder, name), bytes);
}

function encode(picture: Picture, { width, height }: Dimensions): Promise<Buffer> {
  const { delay, loop } = picture.animation ?? {};
  return imageFrom(picture)
    .resize(width, height, { fit: 'fill' })
    .webp({ quality: 80, effort: 2, delay: delay?.map(playableDelay), loop })
    .toBuffer();
}

/** Browsers show a frame of 10 ms or less for 100 ms, and sharp takes no more than 16 bits. */
function playableDelay(milliseconds: number): number {
  return milliseconds <= 10 ? 100 : Math.min(milliseconds, 65_535);
}
