import sharp from 'sharp';
import type { Dimensions } from '../sizes.ts';
import { UnusableImage } from '../unusable-image.ts';
import { type Picture, pictureFrom } from './picture.ts';

/** What libjpeg paints where the data has run out. */
const FILLER = 128;
const MOST_MISSING = 0.25;

/** Forgives the small faults of real cameras and transfers, but not a file that lacks much of its picture. */
export async function decodeJpeg(file: Buffer, size: Dimensions): Promise<Picture> {
  let endsEarly = false;
  const image = sharp(file, { autoOrient: true, failOn: 'none' }).on('warning', (warning: string) => {
    endsEarly ||= /premature end/i.test(warning);
  });
  const picture = await pictureFrom(image, size);
  if (endsEarly && shareOfFiller(picture) > MOST_MISSING) throw new UnusableImage('damaged');
  return picture;
}

function shareOfFiller({ pixels, channels }: Picture): number {
  const isFiller = (at: number) => Math.abs((pixels[at] ?? 0) - FILLER) <= 1;
  let count = 0;
  for (let at = 0; at < pixels.length; at += channels) {
    if (isFiller(at) && isFiller(at + 1) && isFiller(at + 2)) count++;
  }
  return count / (pixels.length / channels);
}
