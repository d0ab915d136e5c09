import sharp, { type Metadata, type Sharp } from 'sharp';
import type { Dimensions } from '../sizes.ts';
import { UnusableImage } from '../unusable-image.ts';
import { inSrgb } from './colour.ts';
import { differsFromSrgb, heifColourCodes, isHdr } from './colour-codes.ts';
import { type Picture, pictureFrom } from './picture.ts';
import { toneMapped } from './tone-map.ts';

/** Decodes HEIC or AVIF. libheif turns the picture upright, so the EXIF orientation must not be applied too. */
export async function decodeHeif(file: Buffer, header: Metadata, size: Dimensions): Promise<Picture> {
  const image =
    header.compression === 'hevc' ? await openHeic(file, header) : sharp(file, { ignoreIcc: true });
  if (!header.hasAlpha) image.removeAlpha();
  const codes = heifColourCodes(file);
  // A profile overrules the codes, except that it cannot describe HDR.
  if (codes && (header.icc ? isHdr(codes) : differsFromSrgb(codes))) return toneMapped(image, size, codes);
  const picture = await pictureFrom(image, size);
  return header.icc ? inSrgb(picture, header.icc) : picture;
}

// sharp's own build reads the header of a HEIC file, but has no decoder for its pixels.
async function openHeic(file: Buffer, header: Metadata): Promise<Sharp> {
  const { default: heic } = await import('heic-decode');
  const pictures = await heic.all({ buffer: file });
  try {
    const primary = pictures[header.pagePrimary ?? 0];
    if (!primary) throw new UnusableImage('damaged');
    const { data, width, height } = await primary.decode();
    return sharp(data, { raw: { width, height, channels: 4 } });
  } finally {
    // The package has this method, though its types do not.
    (pictures as typeof pictures & { dispose(): void }).dispose();
  }
}
