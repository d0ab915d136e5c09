import sharp from 'sharp';
import { expect, test } from 'vitest';
import { heifColourCodes } from '../../../src/platform/images/decoder/colour-codes.ts';
import { asPng, CURVES, lightOf, STRIPE, stripes } from './hdr.ts';
import { type Colour, expectColour, fixture, workbench } from './workbench.ts';

const { convert } = await workbench();

const COLOURS: Colour[] = [
  [200, 60, 40],
  [40, 60, 200],
  [128, 128, 128],
];
const LIGHTS = COLOURS.map(lightOf);
const middleOf = (stripe) => ({ left: stripe * STRIPE + STRIPE / 2, top: 32 });

async function expectColours(file, colours = COLOURS) {
  const { large } = await convert(file);
  for (const [stripe, colour] of colours.entries()) await expectColour(large, colour, middleOf(stripe));
}

test.each(['pq.avif', 'hlg.avif', 'pq.heic', 'hlg.heic'])(
  'the HDR photo %s keeps its colours',
  async (name) => {
    await expectColours(await fixture(name));
  },
);

test.each(Object.entries(CURVES))('a BT.2020 PNG with the %s curve keeps its colours', async (_, curve) => {
  const white: Colour = [255, 255, 255];
  await expectColours(await asPng(stripes(curve, [...LIGHTS, lightOf(white)]), curve), [...COLOURS, white]);
});

test('an HDR PNG may have the range of video, or eight bits and transparency', async () => {
  const narrow = stripes(CURVES.PQ, LIGHTS, (signal) => (16 + signal * 219) * 256);
  await expectColours(await asPng(narrow, CURVES.PQ, false));

  const shallow = sharp(await stripes(CURVES.PQ, LIGHTS).png().toBuffer())
    .toColourspace('srgb')
    .png();
  const seeThrough = await asPng(sharp(await shallow.toBuffer()).ensureAlpha(0.5), CURVES.PQ);
  await expectColours(seeThrough);
  const { channels } = await sharp((await convert(seeThrough)).large).stats();
  expect(channels[3].mean).toBeCloseTo(128, -1);
});

test('highlights keep their detail, and do not darken the rest', async () => {
  const highlights = [1, 2, 10].map((light) => [light, light, light]);
  const file = await asPng(stripes(CURVES.PQ, [...LIGHTS, ...highlights]), CURVES.PQ);
  await expectColours(file, [...COLOURS, [237, 237, 237], [249, 249, 249], [255, 255, 255]]);
});

test('a photo is not taken for HDR because another picture in its file is', () => {
  const box = (type, ...parts) => {
    const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
    return Buffer.concat([Buffer.from([0, 0, 0, body.length + 8]), Buffer.from(type), body]);
  };
  const colour = (primaries, transfer) => box('colr', 'nclx', [0, primaries, 0, transfer, 0, 6, 128]);
  const version = [0, 0, 0, 0];
  const links = box('ipma', version, [0, 0, 0, 2], [0, 1, 1, 0x81], [0, 2, 1, 0x82]);
  const properties = box('iprp', box('ipco', colour(9, 16), colour(12, 13)), links);
  const file = box('meta', version, box('pitm', version, [0, 2]), properties);
  expect(heifColourCodes(file)).toEqual({ primaries: 12, transfer: 13 });
});
