import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { plainImage, SAMPLE_CAMERA, sampleAnimation } from '../../support/images.ts';
import { expectColour, fixture, workbench } from './workbench.ts';

const { converter, newPath, save } = await workbench();
const RED = [200, 60, 40] as const;
const BLUE = [40, 60, 200] as const;

async function fullSize(bytes: Buffer) {
  const folder = newPath();
  await mkdir(folder);
  const format = await converter.fullSize(await save(bytes), folder);
  return format && readFile(join(folder, `full.${format}`));
}

/** The types of a JPEG's segments before its pixels. Metadata of every kind is in those from 0xe1 on. */
function markersOf(jpeg: Buffer): number[] {
  const markers = [];
  for (let at = 2; jpeg[at + 1] !== 0xda; at += 2 + jpeg.readUInt16BE(at + 2)) markers.push(jpeg[at + 1]);
  return markers;
}

test('a motion photo on its side keeps every pixel, upright and in sRGB, and nothing else', async () => {
  const halves = await plainImage({ width: 1600, height: 2000, colour: `rgb(${RED})` })
    .extend({ right: 1600, background: `rgb(${BLUE})` })
    .jpeg({ quality: 100 })
    .toBuffer();
  const photo = await sharp(halves)
    .withMetadata({ orientation: 6 })
    .withIccProfile('p3')
    .withExifMerge({ IFD0: { Make: SAMPLE_CAMERA } })
    .withXmp('<x:xmpmeta xmlns:x="adobe:ns:meta/">Telltale</x:xmpmeta>')
    .toBuffer();
  const copy = await fullSize(Buffer.concat([photo, Buffer.from('\0\0\0\x18ftypmp42 Telltale')]));

  expect(await sharp(copy).metadata()).toMatchObject({ format: 'jpeg', width: 2000, height: 3200 });
  await expectColour(copy, RED, { left: 1000, top: 100 });
  await expectColour(copy, BLUE, { left: 1000, top: 3100 });
  expect(markersOf(photo)).toContain(0xe1);
  expect(markersOf(copy).filter((marker) => marker > 0xe0)).toEqual([]);
  expect(copy.includes('Telltale')).toBe(false);
  expect(copy.readUInt16BE(copy.length - 2)).toBe(0xffd9);
});

test('a HEIC becomes an upright JPEG in sRGB', async () => {
  const copy = await fullSize(await fixture('portrait-p3.heic'));
  expect(await sharp(copy).metadata()).toMatchObject({ format: 'jpeg', width: 64, height: 128 });
  await expectColour(copy, RED, { left: 32, top: 10 });
  expect(copy.includes(SAMPLE_CAMERA)).toBe(false);
});

test('a PNG stays one, with the same pixels and transparency', async () => {
  const png = await plainImage({ colour: `rgb(${RED})` })
    .ensureAlpha(0.5)
    .withExif({ IFD0: { Make: SAMPLE_CAMERA } })
    .png()
    .toBuffer();
  const copy = await fullSize(png);
  expect((await sharp(copy).metadata()).format).toBe('png');
  expect((await sharp(copy).raw().toBuffer()).equals(await sharp(png).raw().toBuffer())).toBe(true);
  expect(copy.includes(SAMPLE_CAMERA)).toBe(false);
});

test('an animation has no such copy', async () => {
  expect(await fullSize(await sampleAnimation('gif'))).toBeUndefined();
});
