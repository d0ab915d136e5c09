import sharp, { type Metadata } from 'sharp';
import { formatOf } from '../format.ts';
import { KEPT_ANIMATION_PIXELS, MAX_ANIMATION_PIXELS, MAX_PIXELS, MAX_UNSTREAMED_PIXELS } from '../limits.ts';
import { type Dimensions, fitted } from '../sizes.ts';
import { UnusableImage } from '../unusable-image.ts';
import { decodeHeif } from './heif.ts';
import { decodeJpeg } from './jpeg.ts';
import { type Picture, pictureFrom } from './picture.ts';
import { decodePng } from './png.ts';

/** Runs `work` on a file that is within the limits. No disk is involved, so a failure is the file's. */
export async function withHeader<Result>(
  file: Buffer,
  work: (header: Metadata) => Promise<Result>,
): Promise<Result> {
  try {
    // libvips limits a HEIF file to fewer tiles than a large photo from a phone has.
    const unlimited = formatOf(file) === 'heif';
    const header = await sharp(file, { failOn: 'none', limitInputPixels: false, unlimited }).metadata();
    checkLimits(header);
    return await work(header);
  } catch (error) {
    if (error instanceof UnusableImage) throw error;
    throw new UnusableImage(/memory/i.test(String(error)) ? 'tooDemanding' : 'damaged');
  }
}

/** Decodes a file to the large size, upright and in sRGB. */
export function decode(file: Buffer, header: Metadata): Promise<Picture> {
  if (framesOf(header) > 1) return decodeAnimation(file, header);
  return decodeStill(file, header, largeSizeOf(header.autoOrient));
}

export function decodeStill(file: Buffer, header: Metadata, size: Dimensions): Promise<Picture> {
  if (header.format === 'heif') return decodeHeif(file, header, size);
  if (header.format === 'jpeg') return decodeJpeg(file, size);
  if (header.format === 'png') return decodePng(file, size);
  return pictureFrom(sharp(file, { autoOrient: true, failOn: 'error' }), size);
}

async function decodeAnimation(file: Buffer, header: Metadata): Promise<Picture> {
  const { width, height, delay, loop } = header;
  const frames = framesOf(header);
  const scale = Math.min(1, Math.sqrt(KEPT_ANIMATION_PIXELS / (width * height * frames)));
  const scaled = (side: number) => Math.max(1, Math.floor(side * scale));
  const image = sharp(file, { animated: true, failOn: 'error', limitInputPixels: MAX_ANIMATION_PIXELS });
  const picture = await pictureFrom(image, largeSizeOf({ width: scaled(width), height: scaled(height) }));
  return { ...picture, animation: { frames, delay, loop } };
}

function checkLimits(header: Metadata): void {
  const pixels = header.width * header.height;
  if (pixels > MAX_PIXELS) throw new UnusableImage('tooManyPixels');
  if (pixels * framesOf(header) > MAX_ANIMATION_PIXELS) throw new UnusableImage('tooDemanding');
  if (isHeldWhole(header) && pixels > MAX_UNSTREAMED_PIXELS) throw new UnusableImage('tooDemanding');
}

function isHeldWhole({ format, isProgressive }: Metadata): boolean {
  return ['heif', 'gif', 'webp'].includes(format) || (format === 'png' && isProgressive);
}

/** The pages of a TIFF or HEIF file are separate pictures, not frames. */
export function framesOf({ format, pages = 1 }: Metadata): number {
  return format === 'gif' || format === 'webp' ? pages : 1;
}

/** Rounding can leave a fitted size just too large, and pages work out every size by fitting this one again. */
function largeSizeOf(original: Dimensions): Dimensions {
  const large = fitted(original, 'large');
  return large.width === original.width && large.height === original.height ? large : largeSizeOf(large);
}
