import { join } from 'node:path';
import sharp from 'sharp';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { Upload } from '../../fakebook/model/photo.ts';

/** Draws each picture to a file, as if a member had uploaded it. */
export function withUploads<Result>(
  { system }: Fakebook,
  pictures: { svg: string; alt?: string }[],
  use: (uploads: Upload[]) => Promise<Result>,
): Promise<Result> {
  return system.scratch.withFolder(async (folder) => {
    const uploads = pictures.map(async ({ svg, alt }, index) => {
      const name = `${index}.png`;
      const { size } = await sharp(Buffer.from(svg)).png({ compressionLevel: 1 }).toFile(join(folder, name));
      return { path: join(folder, name), name, bytes: size, alt };
    });
    return use(await Promise.all(uploads));
  });
}
