import sharp from 'sharp';
import type { Dimensions } from '../sizes.ts';
import { differsFromSrgb, pngColourCodes } from './colour-codes.ts';
import { type Picture, pictureFrom } from './picture.ts';
import { toneMapped } from './tone-map.ts';

/** A PNG's colour codes overrule its profile. */
export function decodePng(file: Buffer, size: Dimensions): Promise<Picture> {
  const codes = pngColourCodes(file);
  const image = sharp(file, { autoOrient: true, failOn: 'error', ignoreIcc: codes !== undefined });
  return codes && differsFromSrgb(codes) ? toneMapped(image, size, codes) : pictureFrom(image, size);
}
