import { primaryProperties } from '../heif-properties.ts';

/** A colour space named by the numbers of ITU-T H.273, in place of a profile. */
export interface ColourCodes {
  primaries: number;
  transfer: number;
  /** Black is 16 and white 235, as in video. */
  isNarrowRange?: boolean;
}

export const PRIMARIES = { bt2020: 9, displayP3: 12 };
export const TRANSFER = { linear: 8, pq: 16, hlg: 18 };

export const isHdr = ({ transfer }: ColourCodes): boolean =>
  transfer === TRANSFER.pq || transfer === TRANSFER.hlg;

/** Whether the pixels would look wrong if they were taken for sRGB. */
export const differsFromSrgb = ({ primaries, transfer, isNarrowRange = false }: ColourCodes): boolean =>
  Object.values(PRIMARIES).includes(primaries) || Object.values(TRANSFER).includes(transfer) || isNarrowRange;

/** libheif has already widened the range. */
export function heifColourCodes(file: Buffer): ColourCodes | undefined {
  const body = primaryProperties(file, 'colr').find((one) => one.toString('latin1', 0, 4) === 'nclx');
  return body && { primaries: body.readUInt16BE(4), transfer: body.readUInt16BE(6) };
}

export function pngColourCodes(file: Buffer): ColourCodes | undefined {
  // After the signature, each chunk is a length, a type, its data and a checksum.
  for (let at = 8; at + 12 <= file.length; at += 12 + file.readUInt32BE(at)) {
    const type = file.toString('latin1', at + 4, at + 8);
    if (type === 'IDAT') break;
    if (type !== 'cICP') continue;
    const [primaries = 0, transfer = 0, , isFullRange] = file.subarray(at + 8, at + 12);
    return { primaries, transfer, isNarrowRange: isFullRange === 0 };
  }
  return undefined;
}
