export interface Sniffed {
  kind: 'video' | 'audio';
  /** Its media type. */
  type: string;
}

/** How much of a file's start `sniffMedia` wants. */
export const SNIFF_BYTES = 4096;

/** Matched against the bytes as Latin-1. */
const SIGNATURES: [RegExp, string][] = [
  [/^.{4}ftyp(M4A|M4B|F4A)/s, 'audio/mp4'],
  [/^.{4}ftypqt/s, 'video/quicktime'],
  [/^.{4}ftyp3g/s, 'video/3gpp'],
  [/^\0.{3}ftyp/s, 'video/mp4'],
  [/^[^ -~].{3}(moov|mdat|wide|pnot)/s, 'video/quicktime'],
  [/^RIFF.{4}AVI /s, 'video/x-msvideo'],
  [/^(RIFF|RF64).{4}WAVE/s, 'audio/wav'],
  [/^OggS.*\x80theora/s, 'video/ogg'],
  [/^OggS\0/, 'audio/ogg'],
  [/^\0\0.\xba/, 'video/mpeg'],
  [/^0&\xb2u\x8ef\xcf/, 'video/x-ms-asf'],
  [/^FLV..\0\0\0/s, 'video/x-flv'],
  [/^ID3.\0/s, 'audio/mpeg'],
  [/^\xff[\xe2\xe3\xf2\xf3\xfa\xfb]/, 'audio/mpeg'],
  [/^\xff[\xf0\xf1\xf8\xf9]/, 'audio/aac'],
  [/^fLaC/, 'audio/flac'],
  [/^#!AMR(-WB)?\n/, 'audio/amr'],
  [/^caff\0/, 'audio/x-caf'],
  [/^FORM.{4}AIF[FC]/s, 'audio/aiff'],
];

/** HEIC, AVIF and Canon's raw photos come in the same boxes as MP4. */
const STILL_IMAGE = /^.{4}ftyp(.{4}){0,8}(hei[cxms]|mif1|msf1|avi[fs]|crx )/s;

function matroskaType(text: string): string | undefined {
  if (!text.startsWith('\x1a\x45\xdf\xa3')) return undefined;
  const isSoundOnly = /\x86.A_[A-Z]/s.test(text) && !/\x86.V_[A-Z]/s.test(text);
  return `${isSoundOnly ? 'audio' : 'video'}/${text.includes('webm') ? 'webm' : 'x-matroska'}`;
}

/** Its packets each begin with a G and a binary header. Camcorders put four bytes of time before each. */
function transportStreamType(text: string): string | undefined {
  const hasPackets = (first: number, length: number) =>
    [0, 1, 2, 3].every((packet) => text[first + packet * length] === 'G');
  return text.includes('\0') && (hasPackets(0, 188) || hasPackets(4, 192)) ? 'video/mp2t' : undefined;
}

/**
 * Tells video and sound from other files by their first bytes, without ffmpeg.
 * A container for video may hold only sound: a probe has the last word.
 */
export function sniffMedia(head: Buffer): Sniffed | undefined {
  const text = head.toString('latin1', 0, SNIFF_BYTES);
  if (STILL_IMAGE.test(text)) return undefined;
  const type =
    SIGNATURES.find(([signature]) => signature.test(text))?.[1] ??
    matroskaType(text) ??
    transportStreamType(text);
  return type ? { kind: type.startsWith('video') ? 'video' : 'audio', type } : undefined;
}
