import { randomBytes } from 'node:crypto';
import sharp, { type Sharp } from 'sharp';
import { expect, test } from 'vitest';
import { fitted, SIZE_NAMES } from '../../../src/platform/images/sizes.ts';
import { plainImage, SAMPLE_CAMERA, sampleAnimation, samplePhoto } from '../../support/images.ts';
import { expectColour, fixture, workbench } from './workbench.ts';

const { convert } = await workbench();

const RED = [200, 60, 40] as const;
const BLUE = [40, 60, 200] as const;
const red = { colour: `rgb(${RED})` };
const redFile = await plainImage(red).png().toBuffer();

function noisyPhoto(): Promise<Buffer> {
  return sharp(randomBytes(400 * 400 * 3), { raw: { width: 400, height: 400, channels: 3 } })
    .jpeg()
    .toBuffer();
}

test.each([
  [4032, 3024],
  [30_000, 150],
  [3, 20_000],
  [1, 1],
])('a photo of %i by %i is written at every size', async (width, height) => {
  const { dimensions, read } = await convert(await samplePhoto({ width, height }));
  expect(dimensions).toEqual(fitted({ width, height }, 'large'));
  for (const size of SIZE_NAMES) {
    expect(await sharp(await read(size)).metadata()).toMatchObject({
      format: 'webp',
      ...fitted(dimensions, size),
    });
  }
});

test.each([
  { width: 990, height: 11_490, kept: 990 },
  { width: 2000, height: 8000, kept: 1440 },
])('a tall picture $width wide is kept $kept wide', async ({ width, height, kept }) => {
  const { large } = await convert(await samplePhoto({ width, height }));
  expect((await sharp(large).metadata()).width).toBe(kept);
});

test.each([
  { orientation: 1, width: 120, height: 80, left: 10, top: 10 },
  { orientation: 2, width: 120, height: 80, left: 110, top: 10 },
  { orientation: 3, width: 120, height: 80, left: 110, top: 70 },
  { orientation: 4, width: 120, height: 80, left: 10, top: 70 },
  { orientation: 5, width: 80, height: 120, left: 10, top: 10 },
  { orientation: 6, width: 80, height: 120, left: 70, top: 10 },
  { orientation: 7, width: 80, height: 120, left: 70, top: 110 },
  { orientation: 8, width: 80, height: 120, left: 10, top: 110 },
])(
  'a JPEG in orientation $orientation comes out upright',
  async ({ orientation, width, height, ...corner }) => {
    const redCorner = plainImage({ width: 32, height: 32, ...red }).extend({ right: 88, bottom: 48 });
    const { dimensions, large } = await convert(
      await redCorner.withMetadata({ orientation }).jpeg().toBuffer(),
    );
    expect(dimensions).toEqual({ width, height });
    expect(await sharp(large).metadata()).toMatchObject({ width, height });
    await expectColour(large, RED, corner);
  },
);

test.each([
  ['a progressive JPEG', () => sharp(redFile).jpeg({ progressive: true })],
  ['a Display P3 JPEG', () => sharp(redFile).withIccProfile('p3').jpeg()],
  ['a 16-bit PNG', () => sharp(redFile).toColourspace('rgb16').png()],
  ['a 16-bit PNG with a profile', () => sharp(redFile).toColourspace('rgb16').withIccProfile('p3').png()],
  ['a still GIF', () => sharp(redFile).gif()],
  ['a WebP', () => sharp(redFile).webp()],
  ['an AVIF', () => sharp(redFile).avif({ effort: 0 })],
  ['a Display P3 AVIF', () => sharp(redFile).withIccProfile('p3').avif({ effort: 0 })],
  ['a TIFF', () => sharp(redFile).tiff()],
])('%s keeps its colours', async (_, make) => {
  const { large } = await convert(await make().toBuffer());
  await expectColour(large, RED);
});

test('a JPEG with an HDR gain map looks as it does on an ordinary screen', async () => {
  // sharp has this method, though its types do not.
  const image = sharp(await samplePhoto(red)) as Sharp & { withGainMap(): Sharp };
  const photo = await image.withGainMap().jpeg().toBuffer();
  const [r = 0, g = 0, b = 0] = await sharp(photo).raw().toBuffer();
  await expectColour((await convert(photo)).large, [r, g, b]);
});

test('a CMYK JPEG comes out in nearly the same colours', async () => {
  const { large } = await convert(await sharp(redFile).withIccProfile('cmyk').jpeg().toBuffer());
  await expectColour(large, RED, { within: 20 });
});

test('a greyscale JPEG stays grey', async () => {
  const { large } = await convert(
    await plainImage({ colour: '#808080' }).toColourspace('b-w').jpeg().toBuffer(),
  );
  await expectColour(large, [128, 128, 128]);
});

test.each(['srgb', 'rgb16', 'b-w', 'grey16'])('a PNG in %s keeps its transparency', async (space) => {
  const png = await plainImage().ensureAlpha(0.5).png().toBuffer();
  const { read } = await convert(await sharp(png).toColourspace(space).png().toBuffer());
  const pixels = await sharp(await read('tiny'))
    .raw()
    .toBuffer();
  expect(Math.abs(pixels.readUInt8(3) - 128)).toBeLessThanOrEqual(2);
});

test('an AVIF with a profile keeps its transparency', async () => {
  const { large } = await convert(
    await sharp(redFile).ensureAlpha(0.5).withIccProfile('p3').avif({ effort: 0 }).toBuffer(),
  );
  expect(await sharp(large).stats()).toMatchObject({ isOpaque: false });
  await expectColour(large, RED);
});

test('a portrait HEIC from an iPhone comes out upright and in sRGB', async () => {
  const { dimensions, large } = await convert(await fixture('portrait-p3.heic'));
  expect(dimensions).toEqual({ width: 64, height: 128 });
  await expectColour(large, RED, { left: 32, top: 10 });
  await expectColour(large, BLUE, { left: 32, top: 118 });
});

test('a HEIC that names Display P3 without a profile comes out in sRGB', async () => {
  const { large } = await convert(await fixture('numbered-p3.heic'));
  await expectColour(large, RED, { left: 10, top: 32 });
});

test.each(['gif', 'webp'] as const)(
  'an animated %s keeps its frames, timing and loop at every size',
  async (format) => {
    const { dimensions, read } = await convert(await sampleAnimation(format));
    expect(dimensions).toEqual({ width: 640, height: 480 });
    for (const size of SIZE_NAMES) {
      const animation = await read(size);
      const expected = { pages: 3, delay: [100, 250, 500], loop: 3, ...fitted(dimensions, size) };
      expect(await sharp(animation).metadata()).toMatchObject(expected);
      await expectColour(animation, [0, 0, 255], { page: 2 });
    }
  },
);

test('a long animation is scaled down and loses no frame', async () => {
  const frames = await Promise.all(
    ['red', 'blue'].map((colour) => plainImage({ width: 2000, height: 2000, colour }).png().toBuffer()),
  );
  const long = sharp(Array.from({ length: 6 }, () => frames).flat(), { join: { animated: true } });
  const { dimensions, large } = await convert(await long.webp({ effort: 0, loop: 0 }).toBuffer());
  expect(dimensions).toEqual({ width: 1825, height: 1825 });
  expect(await sharp(large).metadata()).toMatchObject({ pages: 12, loop: 0, ...dimensions });
});

test('a JPEG that lacks its last bytes is accepted', async () => {
  const { dimensions } = await convert((await noisyPhoto()).subarray(0, -2000));
  expect(dimensions).toEqual({ width: 400, height: 400 });
});

test('a JPEG that lacks most of its picture is refused as damaged', async () => {
  await expect(convert((await noisyPhoto()).subarray(0, 5000))).rejects.toMatchObject({ fault: 'damaged' });
});

test('half of a PNG or a HEIC is refused as damaged', async () => {
  const png = await sharp(await noisyPhoto())
    .png()
    .toBuffer();
  for (const file of [png, await fixture('portrait-p3.heic')]) {
    await expect(convert(file.subarray(0, file.length / 2))).rejects.toMatchObject({ fault: 'damaged' });
  }
});

test('the video after a motion photo is left out', async () => {
  const { large } = await convert(
    Buffer.concat([await samplePhoto(red), Buffer.from('\0\0\0\x18ftypmp42'), randomBytes(99_999)]),
  );
  expect(large.includes('ftyp')).toBe(false);
  await expectColour(large, RED);
});

test('the name of a file plays no part', async () => {
  const { large } = await convert(await samplePhoto(red), 'Fête 简体.svg[page=2]');
  await expectColour(large, RED);
});

test('no size carries any metadata', async () => {
  const xmp = `<x:xmpmeta xmlns:x="adobe:ns:meta/">${SAMPLE_CAMERA}</x:xmpmeta>`;
  const jpeg = await sharp(await samplePhoto())
    .keepExif()
    .withXmp(xmp)
    .withIccProfile('p3')
    .toBuffer();
  for (const photo of [await samplePhoto(), jpeg, await fixture('portrait-p3.heic')]) {
    expect(photo.includes(SAMPLE_CAMERA)).toBe(true);
    const { read } = await convert(photo);
    for (const size of SIZE_NAMES) {
      const served = await read(size);
      const { exif, xmp, icc } = await sharp(served).metadata();
      expect([exif, xmp, icc]).toEqual([undefined, undefined, undefined]);
      expect(served.includes(SAMPLE_CAMERA)).toBe(false);
    }
  }
});
