// Encodes colours as an HDR camera would, from ITU-R BT.2100 and BT.2087, with paper white at 203 cd/m².
import { crc32 } from 'node:zlib';
import sharp from 'sharp';

const TO_BT2020 = [
  [0.6274, 0.3293, 0.0433],
  [0.0691, 0.9195, 0.0114],
  [0.0164, 0.088, 0.8956],
];
const dot = (row, rgb) => row[0] * rgb[0] + row[1] * rgb[1] + row[2] * rgb[2];

export const lightOf = (colour) =>
  colour.map((byte) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4));

function pq(light) {
  const power = ((light * 203) / 10_000) ** (2610 / 16_384);
  return ((3424 / 4096 + (2413 / 128) * power) / (1 + (2392 / 128) * power)) ** (2523 / 32);
}

function hlg(light, _, rgb) {
  const scene = light * 0.203 * (dot([0.2627, 0.678, 0.0593], rgb) * 0.203) ** (-1 / 6);
  return scene <= 1 / 12 ? Math.sqrt(3 * scene) : 0.17883277 * Math.log(12 * scene - 0.28466892) + 0.55991073;
}

export const CURVES = {
  PQ: { code: 16, encode: pq },
  HLG: { code: 18, encode: hlg },
  linear: { code: 8, encode: (light) => light },
  ordinary: { code: 13, encode: (light) => 1.055 * light ** (1 / 2.4) - 0.055 },
};

export const STRIPE = 32;

/** A 16-bit BT.2020 picture with a stripe for each light, which does not yet say what its colours are. */
export function stripes(curve, lights, toSample = (signal) => signal * 0xffff) {
  const row = lights.flatMap((light) => {
    const signals = TO_BT2020.map((weights) => dot(weights, light)).map(curve.encode);
    return Array(STRIPE)
      .fill(signals.map((signal) => Math.round(toSample(signal))))
      .flat();
  });
  const raw = { width: STRIPE * lights.length, height: 64, channels: 3 as const };
  return sharp(Uint16Array.from(Array(raw.height).fill(row).flat()), { raw }).toColourspace('rgb16');
}

export async function asPng(image, curve, isFullRange = true) {
  const png = await image.png().toBuffer();
  const chunk = Buffer.from([
    0,
    0,
    0,
    4,
    ...Buffer.from('cICP'),
    9,
    curve.code,
    0,
    Number(isFullRange),
    0,
    0,
    0,
    0,
  ]);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 12)), 12);
  return Buffer.concat([png.subarray(0, 33), chunk, png.subarray(33)]);
}
