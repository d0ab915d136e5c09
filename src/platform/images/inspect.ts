import { open } from 'node:fs/promises';
import { declaredPixels, type ReadBytes } from './declared-pixels.ts';
import { formatOf } from './format.ts';
import { MAX_PIXELS } from './limits.ts';
import { UnusableImage } from './unusable-image.ts';

const START_BYTES = 64 * 1024;

/** Refuses what the header alone shows to be unusable. It needs no decoder, so the server can run it. */
export async function inspect(file: string): Promise<void> {
  const handle = await open(file);
  const read: ReadBytes = async (position, length) => {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, position);
    return buffer.subarray(0, bytesRead);
  };
  try {
    const start = await read(0, START_BYTES);
    const pixels = await declaredPixels(formatOf(start), start, read);
    if (pixels !== undefined && pixels > MAX_PIXELS) throw new UnusableImage('tooManyPixels');
  } catch (error) {
    throw error instanceof RangeError ? new UnusableImage('damaged') : error;
  } finally {
    await handle.close();
  }
}
