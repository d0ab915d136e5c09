// Brings HDR and wide-gamut pixels to sRGB. Light is measured in units of the white of paper.
import type { Sharp } from 'sharp';
import type { Dimensions } from '../sizes.ts';
import { type ColourCodes, isHdr, PRIMARIES, TRANSFER } from './colour-codes.ts';
import type { Picture } from './picture.ts';

type Rgb = [red: number, green: number, blue: number];
type Matrix = [Rgb, Rgb, Rgb];

/** In cd/m², from ITU-R BT.2408. */
const NITS = { paper: 203, hlgPeak: 1000, pqPeak: 10_000 };
/** Light up to here is kept as it is. The rest of the range is left for highlights. */
const KNEE = 0.7;
const MOST = 0xffff;

const SAME: Matrix = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const TO_SRGB: Record<number, Matrix> = {
  [PRIMARIES.bt2020]: [
    [1.6605, -0.5876, -0.0728],
    [-0.1246, 1.1329, -0.0083],
    [-0.0182, -0.1006, 1.1187],
  ],
  [PRIMARIES.displayP3]: [
    [1.2249, -0.2249, 0],
    [-0.0421, 1.0421, 0],
    [-0.0196, -0.0786, 1.0983],
  ],
};
const LUMINANCE: Rgb = [0.2627, 0.678, 0.0593];

const dot = (row: Rgb, red: number, green: number, blue: number): number =>
  row[0] * red + row[1] * green + row[2] * blue;

/** The curves of ITU-R BT.2100. Browsers show the ordinary ones as sRGB's. */
function lightOf(signal: number, transfer: number): number {
  switch (transfer) {
    case TRANSFER.pq: {
      const root = signal ** (1 / 78.84375);
      const share = (Math.max(root - 0.8359375, 0) / (18.8515625 - 18.6875 * root)) ** (1 / 0.1593017578125);
      return (share * NITS.pqPeak) / NITS.paper;
    }
    case TRANSFER.hlg:
      return signal <= 0.5
        ? signal ** 2 / 3
        : (Math.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
    case TRANSFER.linear:
      return signal;
    default:
      return signal <= 0.04045 ? signal / 12.92 : ((signal + 0.055) / 1.055) ** 2.4;
  }
}

const srgbOf = (light: number): number =>
  light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055;

/** Gives the light of the pixel at an offset, in sRGB's primaries. Its answer is overwritten by the next. */
function lightReader(
  samples: Uint16Array,
  { primaries, transfer, isNarrowRange }: ColourCodes,
): (at: number) => Rgb {
  const [black, white] = isNarrowRange ? [16 << 8, 235 << 8] : [0, MOST];
  const curve = Float32Array.from({ length: MOST + 1 }, (_, sample) =>
    lightOf(Math.min(1, Math.max(0, (sample - black) / (white - black))), transfer),
  );
  const linear = (at: number): number => curve[samples[at] ?? 0] ?? 0;
  const [toRed, toGreen, toBlue] = TO_SRGB[primaries] ?? SAME;
  const light: Rgb = [0, 0, 0];
  return (at) => {
    const [red, green, blue] = [linear(at), linear(at + 1), linear(at + 2)];
    // HLG holds the light of the scene, to which a screen adds contrast.
    const gain =
      transfer === TRANSFER.hlg ? (dot(LUMINANCE, red, green, blue) ** 0.2 * NITS.hlgPeak) / NITS.paper : 1;
    light[0] = gain * dot(toRed, red, green, blue);
    light[1] = gain * dot(toGreen, red, green, blue);
    light[2] = gain * dot(toBlue, red, green, blue);
    return light;
  };
}

/** Reinhard's curve above the knee, which brings the picture's peak to white. With a peak of 1 it changes nothing. */
function compressed(light: number, peak: number): number {
  const [over, mostOver] = [(light - KNEE) / (1 - KNEE), (peak - KNEE) / (1 - KNEE)];
  return KNEE + ((1 - KNEE) * over * (1 + over / mostOver ** 2)) / (1 + over);
}

export async function toneMapped(
  image: Sharp,
  { width, height }: Dimensions,
  codes: ColourCodes,
): Promise<Picture> {
  const { data, info } = await image
    .resize(width, height, { fit: 'fill' })
    .toColourspace('rgb16')
    .raw({ depth: 'ushort' })
    .toBuffer({ resolveWithObject: true });
  const { channels } = info;
  const samples = new Uint16Array(data.buffer, data.byteOffset, data.length / 2);
  const lightAt = lightReader(samples, codes);

  let peak = 1;
  if (isHdr(codes))
    for (let at = 0; at < samples.length; at += channels) peak = Math.max(peak, ...lightAt(at));

  const encoded = Uint8Array.from({ length: MOST + 1 }, (_, step) => Math.round(255 * srgbOf(step / MOST)));
  const byteOf = (light: number): number => encoded[Math.round(Math.min(1, Math.max(0, light)) * MOST)] ?? 0;
  const pixels = Buffer.alloc(samples.length);
  for (let at = 0; at < samples.length; at += channels) {
    const [red, green, blue] = lightAt(at);
    // All three are dimmed alike, which keeps the hue.
    const brightest = Math.max(red, green, blue);
    const scale = peak > 1 && brightest > KNEE ? compressed(brightest, peak) / brightest : 1;
    pixels[at] = byteOf(red * scale);
    pixels[at + 1] = byteOf(green * scale);
    pixels[at + 2] = byteOf(blue * scale);
    if (channels === 4) pixels[at + 3] = (samples[at + 3] ?? 0) >> 8;
  }
  return { width, height, channels, pixels };
}
