import type { Format } from './format.ts';
import { heifProperties } from './heif-properties.ts';

/** Gives fewer bytes than asked for at the end of the file. */
export type ReadBytes = (position: number, length: number) => Promise<Buffer>;

const MOST_JPEG_SEGMENTS = 500;
const JPEG_FRAME_MARKERS = [0xc0, 0xc1, 0xc2, 0xc3, 0xc9, 0xca, 0xcb];
const TIFF = { version: 42, width: 256, height: 257, short: 3, entryBytes: 12 };

/**
 * The number of pixels that a file's header declares. An unusual header gives undefined, and is left for
 * the decoder to judge. One that is cut short throws a RangeError.
 */
export async function declaredPixels(
  format: Format,
  start: Buffer,
  read: ReadBytes,
): Promise<number | undefined> {
  switch (format) {
    case 'jpeg':
      return jpegPixels(read);
    case 'png':
      return start.toString('latin1', 12, 16) === 'IHDR'
        ? start.readUInt32BE(16) * start.readUInt32BE(20)
        : undefined;
    case 'gif':
      return start.readUInt16LE(6) * start.readUInt16LE(8);
    case 'webp':
      return webpPixels(start);
    case 'tiff':
      return tiffPixels(start, read);
    case 'heif':
      return heifPixels(start);
  }
}

// Goes from segment to segment, because the EXIF thumbnail has a frame header of its own.
async function jpegPixels(read: ReadBytes): Promise<number | undefined> {
  for (let at = 2, seen = 0; seen < MOST_JPEG_SEGMENTS; seen++) {
    const segment = await read(at, 9);
    if (segment.readUInt8(0) !== 0xff) break;
    const marker = segment.readUInt8(1);
    if (JPEG_FRAME_MARKERS.includes(marker)) return segment.readUInt16BE(5) * segment.readUInt16BE(7);
    const isPadding = marker === 0xff;
    at += isPadding ? 1 : 2 + segment.readUInt16BE(2);
  }
  return undefined;
}

function webpPixels(start: Buffer): number | undefined {
  switch (start.toString('latin1', 12, 16)) {
    case 'VP8X':
      return (start.readUIntLE(24, 3) + 1) * (start.readUIntLE(27, 3) + 1);
    case 'VP8 ':
      return (start.readUInt16LE(26) & 0x3fff) * (start.readUInt16LE(28) & 0x3fff);
    case 'VP8L': {
      const bits = start.readUInt32LE(21);
      return ((bits & 0x3fff) + 1) * (((bits >>> 14) & 0x3fff) + 1);
    }
    default:
      return undefined;
  }
}

async function tiffPixels(start: Buffer, read: ReadBytes): Promise<number | undefined> {
  const littleEndian = start.toString('latin1', 0, 2) === 'II';
  const numberAt = (bytes: Buffer, at: number, length: number) =>
    littleEndian ? bytes.readUIntLE(at, length) : bytes.readUIntBE(at, length);
  if (numberAt(start, 2, 2) !== TIFF.version) return undefined;

  // Tags are in order, so the two that matter are among the first.
  const directory = await read(numberAt(start, 4, 4), 2 + 8 * TIFF.entryBytes);
  const tags = new Map<number, number>();
  for (let entry = 0; entry < Math.min(8, numberAt(directory, 0, 2)); entry++) {
    const at = 2 + entry * TIFF.entryBytes;
    const length = numberAt(directory, at + 2, 2) === TIFF.short ? 2 : 4;
    tags.set(numberAt(directory, at, 2), numberAt(directory, at + 8, length));
  }
  const [width, height] = [tags.get(TIFF.width), tags.get(TIFF.height)];
  return width && height && width * height;
}

function heifPixels(start: Buffer): number | undefined {
  const extents = heifProperties(start, 'ispe').filter((extent) => extent.length >= 12);
  if (extents.length === 0) return undefined;
  return Math.max(...extents.map((extent) => extent.readUInt32BE(4) * extent.readUInt32BE(8)));
}
