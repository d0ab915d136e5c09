import sharp, { type Metadata, type Sharp } from 'sharp';
import { heifProperties } from '../heif-properties.ts';
import type { Dimensions } from '../sizes.ts';
import { UnusableImage } from '../unusable-image.ts';
import { displayP3Profile, inSrgb } from './colour.ts';
import { type Picture, pictureFrom } from './picture.ts';

/** The number of Display P3 among the colour primaries of ITU-T H.273. */
const DISPLAY_P3 = 12;

/** Decodes HEIC or AVIF. libheif turns the picture upright, so the EXIF orientation must not be applied too. */
export async function decodeHeif(file: Buffer, header: Metadata, size: Dimensions): Promise<Picture> {
  const image =
    header.compression === 'hevc' ? await openHeic(file, header) : sharp(file, { ignoreIcc: true });
  const picture = await pictureFrom(header.hasAlpha ? image : image.removeAlpha(), size);
  const profile = header.icc ?? (declaresDisplayP3(file) ? await displayP3Profile() : undefined);
  return profile ? inSrgb(picture, profile) : picture;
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

/** Some files name their colour space by a number, in place of a profile. */
function declaresDisplayP3(file: Buffer): boolean {
  const colour = heifProperties(file, 'colr').find((body) => body.toString('latin1', 0, 4) === 'nclx');
  return colour?.readUInt16BE(4) === DISPLAY_P3;
}
