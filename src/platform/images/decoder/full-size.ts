import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import sharp, { type Metadata, type Sharp } from 'sharp';
import { MAX_UNSTREAMED_PIXELS } from '../limits.ts';
import type { CopyFormat } from '../messages.ts';
import { UnusableImage } from '../unusable-image.ts';
import { decodeStill, framesOf, withHeader } from './decode.ts';
import { imageFrom } from './picture.ts';

/** Optimising would hold the whole picture in memory, to save a few per cent. */
const JPEG = { quality: 92, optimiseCoding: false };

/** The copy is encoded afresh from the pixels, so nothing else in the file can come along. */
export async function writeFullSize(file: Buffer, folder: string): Promise<CopyFormat | undefined> {
  const copy = await withHeader(file, async (header) => {
    if (framesOf(header) > 1) return undefined;
    const image = await upright(file, header);
    return header.format === 'png'
      ? { format: 'png' as const, bytes: await image.png({ adaptiveFiltering: true }).toBuffer() }
      : { format: 'jpg' as const, bytes: await image.flatten({ background: 'white' }).jpeg(JPEG).toBuffer() };
  });
  // Written by Node, not libvips, so that a full disk is reported with its code.
  if (copy) await writeFile(join(folder, `full.${copy.format}`), copy.bytes);
  return copy?.format;
}

async function upright(file: Buffer, header: Metadata): Promise<Sharp> {
  // A JPEG needs no help with its colours, so it can pass through a strip at a time.
  if (header.format === 'jpeg') return sharp(file, { autoOrient: true, failOn: 'none' });
  if (header.width * header.height > MAX_UNSTREAMED_PIXELS) throw new UnusableImage('tooDemanding');
  return imageFrom(await decodeStill(file, header, header.autoOrient));
}
