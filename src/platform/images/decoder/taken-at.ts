import readExif from 'exif-reader';
import { MINUTE } from '../../time/units.ts';

/** A camera whose clock was never set writes zeros, which are read as a day in 1899. */
const EARLIEST = Date.UTC(1900, 0);

/** When a photo was taken. A camera that names no time zone is taken to have been in this machine's. */
export function takenAt(exif: Buffer): number | undefined {
  const { DateTimeOriginal, DateTimeDigitized, OffsetTimeOriginal, SubSecTimeOriginal } = tagsIn(exif) ?? {};
  // The library gives what the camera's clock showed as if that were UTC.
  const clock = DateTimeOriginal ?? DateTimeDigitized;
  if (!(clock instanceof Date && clock.getTime() >= EARLIEST)) return undefined;
  const ahead = minutesIn(String(OffsetTimeOriginal)) ?? -clock.getTimezoneOffset();
  // The shots of a burst share their second.
  const milliseconds = Math.floor(Number(`0.${SubSecTimeOriginal}`) * 1000) || 0;
  return clock.getTime() - ahead * MINUTE + milliseconds;
}

/** Damaged metadata is no reason to refuse a photo. */
function tagsIn(exif: Buffer) {
  try {
    return readExif(exif).Photo;
  } catch {
    return undefined;
  }
}

function minutesIn(offset: string): number | undefined {
  const [, sign, hours, minutes] = /^([+-])(\d\d):(\d\d)/.exec(offset) ?? [];
  return sign ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) : undefined;
}
