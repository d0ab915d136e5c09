import sharp from 'sharp';
import { type Picture, pictureFrom } from './picture.ts';

/** Converts pixels to sRGB. sharp takes a source profile only from a file, so they are wrapped as a TIFF. */
export function inSrgb(picture: Picture, profile: Buffer): Promise<Picture> {
  return pictureFrom(sharp(asTiff(picture, profile), { failOn: 'error' }), picture);
}

const [SHORT, LONG, BYTES] = [3, 4, 7];
const HEADER_BYTES = 256;

function asTiff({ width, height, channels, pixels }: Picture, profile: Buffer): Buffer {
  type Tag = [id: number, type: number, count: number, value: number];
  const alpha: Tag[] = channels === 4 ? [[338, SHORT, 1, 2]] : [];
  const tags: Tag[] = [
    [256, LONG, 1, width],
    [257, LONG, 1, height],
    [258, SHORT, 1, 8], // bits a sample
    [262, SHORT, 1, 2], // RGB
    [273, LONG, 1, HEADER_BYTES], // where the pixels start
    [277, SHORT, 1, channels],
    [279, LONG, 1, pixels.length],
    ...alpha,
    [34675, BYTES, profile.length, HEADER_BYTES + pixels.length],
  ];
  const header = Buffer.alloc(HEADER_BYTES);
  let at = header.write('II*\0\x08\0\0\0', 'latin1');
  at = header.writeUInt16LE(tags.length, at);
  for (const [id, type, count, value] of tags) {
    at = header.writeUInt16LE(id, at);
    at = header.writeUInt16LE(type, at);
    at = header.writeUInt32LE(count, at);
    at = header.writeUInt32LE(value, at);
  }
  return Buffer.concat([header, pixels, profile]);
}
