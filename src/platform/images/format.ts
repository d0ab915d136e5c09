import { UnusableImage } from './unusable-image.ts';

/** `heif` is the container of both HEIC and AVIF. */
export type Format = 'jpeg' | 'png' | 'gif' | 'webp' | 'tiff' | 'heif';

// Videos and camera raw files share HEIF's container, under other brands.
const HEIF_BRAND = /^.{4}ftyp(hei[cx]|hev[cx]|mif1|msf1|avi[fs])/s;

/** Recognises a file by its first bytes, and refuses whatever is not a photo. */
export function formatOf(start: Buffer): Format {
  const text = start.toString('latin1', 0, 4096);
  if (text.startsWith('\xff\xd8\xff')) return 'jpeg';
  if (text.startsWith('\x89PNG\r\n\x1a\n')) return 'png';
  if (/^GIF8[79]a/.test(text)) return 'gif';
  if (/^RIFF.{4}WEBP/s.test(text)) return 'webp';
  if (['II*\0', 'MM\0*', 'II+\0', 'MM\0+'].includes(text.slice(0, 4))) return 'tiff';
  if (HEIF_BRAND.test(text)) return 'heif';
  throw new UnusableImage(isSvg(text) ? 'svg' : 'notImage');
}

function isSvg(text: string): boolean {
  // Without its zero bytes and byte-order mark, UTF-16 markup reads as ASCII.
  const markup = text.replaceAll('\0', '').replace(/^[\s\x80-\xff]+/, '');
  return markup.startsWith('<') && /<(!doctype |\w+:)?svg[\s>]/i.test(markup) && !/<html/i.test(markup);
}
