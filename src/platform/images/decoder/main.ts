// The decoding process. Only this folder gives sharp what members upload, and the server imports nothing from it.
import { readFile } from 'node:fs/promises';
import sharp from 'sharp';
import type { Conversion, Outcome, Report } from '../messages.ts';
import { UnusableImage } from '../unusable-image.ts';
import { decode, withHeader } from './decode.ts';
import { writeFullSize } from './full-size.ts';
import { dieFirstWhenMemoryRunsOut, dieWithParent } from './lifetime.ts';
import { takenAt } from './taken-at.ts';
import { writeSizes } from './write-sizes.ts';

const LOADERS = ['Jpeg', 'Png', 'Nsgif', 'Webp', 'Tiff', 'Heif'];

sharp.block({ operation: ['VipsForeignLoad'] });
sharp.unblock({ operation: LOADERS.map((loader) => `VipsForeignLoad${loader}Buffer`) });
sharp.cache(false);
// Memory grows with every thread, and the other cores are for serving pages.
sharp.concurrency(1);

dieWithParent();
dieFirstWhenMemoryRunsOut();

process.on('message', async (conversion: Conversion) => {
  await send({ kind: 'started' });
  const outcome = await convert(conversion);
  await send({ kind: 'finished', outcome, residentBytes: process.memoryUsage.rss() });
});

async function convert({ file, folder, isFullSize }: Conversion): Promise<Outcome> {
  try {
    const bytes = await readFile(file);
    if (isFullSize) return { kind: 'copied', format: await writeFullSize(bytes, folder) };
    const { picture, exif } = await withHeader(bytes, async (header) => ({
      picture: await decode(bytes, header),
      exif: header.exif,
    }));
    await writeSizes(picture, folder);
    const { width, height } = picture;
    return { kind: 'converted', photo: { width, height, takenAt: exif && takenAt(exif) } };
  } catch (error) {
    if (error instanceof UnusableImage) return { kind: 'unusable', fault: error.fault };
    const { message, code } = error as NodeJS.ErrnoException;
    return { kind: 'failed', message, code };
  }
}

function send(report: Report): Promise<unknown> {
  return new Promise((resolve) => process.send?.(report, resolve));
}
