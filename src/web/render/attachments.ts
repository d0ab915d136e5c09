import type { Attachment, Source } from '../../fakebook/model/attachment.ts';
import type { Place } from '../../fakebook/model/photo.ts';
import { paths } from '../paths.ts';

const UNITS = ['byte', 'kilobyte', 'megabyte', 'gigabyte'];

/** As a player shows it: 0:07, 12:30, 1:02:03. */
export function duration(seconds: number): string {
  const clock = new Date(Math.max(1, Math.round(seconds)) * 1000).toISOString().slice(11, 19);
  return clock.replace(/^0(0:0?)?/, '');
}

function sizeOf(bytes: number): string {
  const power = Math.min(UNITS.length - 1, Math.floor(Math.log2(bytes || 1) / 10));
  const size = bytes / 1024 ** power;
  return size.toLocaleString('en', {
    style: 'unit',
    unit: UNITS[power],
    unitDisplay: power === 0 ? 'long' : 'short',
    maximumFractionDigits: size < 10 ? 1 : 0,
  });
}

/** A file's kind and size, such as "PDF · 1.2 MB". */
export function fileFacts({ name, bytes }: Source): string {
  return `${/.\.([a-z\d]{1,7})$/i.exec(name)?.[1]?.toUpperCase() ?? 'File'} · ${sizeOf(bytes)}`;
}

/** `copy` is the best that anyone who sees an attachment can save. Only its owner has an `original`. */
export function addressesOf(
  place: Place,
  attachment: Attachment,
  isOwn?: boolean,
): { base: string; copy: string; original?: string } {
  const base = `/media/${place.kind}/${place.id}/${attachment.id}`;
  return {
    base,
    copy: attachment.kind ? paths.media(place, attachment) : `${base}/full`,
    original:
      isOwn && attachment.kind !== 'file' && attachment.source?.isKept
        ? paths.original(place, attachment.id)
        : undefined,
  };
}
