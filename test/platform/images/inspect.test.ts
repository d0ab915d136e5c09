import { expect, test } from 'vitest';
import { declaredPixels } from '../../../src/platform/images/declared-pixels.ts';
import { formatOf } from '../../../src/platform/images/format.ts';
import { photoClaiming, plainImage, SAMPLE_SVG, sampleAnimation, samplePhoto } from '../../support/images.ts';
import { fixture, workbench } from './workbench.ts';

const { converter, convert, save } = await workbench();

test.each([
  ['an SVG', SAMPLE_SVG, 'svg'],
  ['an SVG in UTF-16', Buffer.from(`\ufeff${SAMPLE_SVG}`, 'utf16le'), 'svg'],
  ['a web page with an icon', '<!doctype html><html><svg ></svg>', 'notImage'],
  ['a PDF', '%PDF-1.7\n', 'notImage'],
  ['a video', '\0\0\0\x18ftypmp42\0\0\0\0', 'notImage'],
  ['an empty file', '', 'notImage'],
  ['the first bytes of a JPEG', (await samplePhoto()).subarray(0, 30), 'damaged'],
  ['a photo of over 210 megapixels', await photoClaiming(15_000, 14_001), 'tooManyPixels'],
])('%s is refused at a glance, and by a conversion too', async (_, bytes, fault) => {
  const refusal = { name: 'UnusableImage', fault };
  await expect(converter.inspect(await save(bytes, '.jpg'))).rejects.toMatchObject(refusal);
  await expect(convert(bytes, '.jpg')).rejects.toMatchObject(refusal);
});

test('a photo of exactly 210 megapixels passes', async () => {
  await expect(converter.inspect(await save(await photoClaiming(15_000, 14_000)))).resolves.toBeUndefined();
});

test('too many pixels behind an unusual header are caught before decoding', async () => {
  const photo = await photoClaiming(15_000, 14_001);
  const padded = Buffer.concat([photo.subarray(0, 2), Buffer.alloc(1000, 0xff), photo.subarray(2)]);
  await expect(convert(padded)).rejects.toMatchObject({ fault: 'tooManyPixels' });
});

const size = { width: 128, height: 64 };

test.each([
  ['JPEG', () => samplePhoto(size)],
  ['progressive JPEG', () => plainImage(size).jpeg({ progressive: true }).toBuffer()],
  ['PNG', () => plainImage(size).png().toBuffer()],
  ['GIF', () => sampleAnimation('gif', size)],
  ['lossy WebP', () => plainImage(size).webp().toBuffer()],
  ['lossless WebP', () => plainImage(size).webp({ lossless: true }).toBuffer()],
  ['animated WebP', () => sampleAnimation('webp', size)],
  ['TIFF', () => plainImage(size).tiff().toBuffer()],
  ['AVIF', () => plainImage(size).avif().toBuffer()],
  ['HEIC', () => fixture('portrait-p3.heic')],
])('the pixels of a %s are counted from its header', async (_, make) => {
  const file = await make();
  const read = async (position: number, length: number) => file.subarray(position, position + length);
  expect(await declaredPixels(formatOf(file), file, read)).toBe(128 * 64);
});
