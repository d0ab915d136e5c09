import sharp, { type Channels, type Sharp } from 'sharp';
import type { Dimensions } from '../sizes.ts';

/** Bare 8-bit pixels, which can carry no metadata. An animation's frames lie one below the other. */
export interface Picture extends Dimensions {
  pixels: Buffer;
  channels: Channels;
  animation?: { frames: number; delay?: number[]; loop?: number };
}

export async function pictureFrom(image: Sharp, { width, height }: Dimensions): Promise<Picture> {
  const { data, info } = await image
    .resize(width, height, { fit: 'fill' })
    .toColourspace('srgb')
    .raw({ depth: 'uchar' })
    .toBuffer({ resolveWithObject: true });
  return { width, height, pixels: data, channels: info.channels };
}

export function imageFrom({ pixels, width, height, channels, animation }: Picture): Sharp {
  if (!animation) return sharp(pixels, { raw: { width, height, channels } });
  return sharp(pixels, {
    raw: { width, height: height * animation.frames, channels, pageHeight: height },
    animated: true,
  });
}
