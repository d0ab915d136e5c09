import { open } from 'node:fs/promises';
import { formatOf } from '../images/format.ts';

export interface ContentKind {
  kind: 'photo' | 'video' | 'audio' | 'file';
  /** The media type, where the content shows it. */
  type?: string;
}

const START_BYTES = 64 * 1024;

/** The first that fits counts. */
const SIGNATURES: [RegExp, ContentKind['kind'], string][] = [
  [/^.{4}ftypcrx /s, 'file', 'image/x-canon-cr3'],
  [/^.{4}ftypM4[AB] /s, 'audio', 'audio/mp4'],
  [/^.{4}ftypqt {2}|^\0.{3}(moov|mdat|wide)/s, 'video', 'video/quicktime'],
  [/^.{4}ftyp3g/s, 'video', 'video/3gpp'],
  [/^\0.{3}ftyp/s, 'video', 'video/mp4'],
  [/^.E\xdf\xa3.{0,60}webm/s, 'video', 'video/webm'],
  [/^.E\xdf\xa3/s, 'video', 'video/x-matroska'],
  [/^RIFF.{4}AVI /s, 'video', 'video/x-msvideo'],
  [/^(?=.{0,200}\0)((G.{187}){5}|(.{4}G.{187}){5})/s, 'video', 'video/mp2t'],
  [/^\0\0.\xba/s, 'video', 'video/mpeg'],
  [/^0&\xb2u\x8ef\xcf/, 'video', 'video/x-ms-asf'],
  [/^OggS\0.{23}\x80theora/s, 'video', 'video/ogg'],
  [/^OggS\0/, 'audio', 'audio/ogg'],
  [/^RIFF.{4}WAVE/s, 'audio', 'audio/wav'],
  [/^FORM.{4}AIF[FC]/s, 'audio', 'audio/aiff'],
  [/^fLaC/, 'audio', 'audio/flac'],
  [/^caff\0/, 'audio', 'audio/x-caf'],
  [/^#!AMR/, 'audio', 'audio/amr'],
  [/^ID3.\0|^\xff[\xe2\xe3\xf2\xf3\xfa\xfb]/s, 'audio', 'audio/mpeg'],
  [/^\xff[\xf0\xf1\xf8\xf9]/, 'audio', 'audio/aac'],
  [/^%PDF-/, 'file', 'application/pdf'],
];

/** How MP4 and WebM name their tracks. A browser records a voice in the same containers as a film. */
const SOUND_TRACK = /hdlr.{8}soun|\x86.A_[A-Z]{3}/s;
const PICTURE_TRACK = /hdlr.{8}vide|\x86.V_[A-Z]{2}/s;

async function startOf(path: string): Promise<Buffer> {
  const handle = await open(path);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(START_BYTES), 0, START_BYTES, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

function photoType(start: Buffer): string | undefined {
  try {
    return `image/${formatOf(start)}`;
  } catch {
    return undefined;
  }
}

/** What a file's first bytes say that it is. Its name counts for nothing. */
export async function contentKindOf(path: string): Promise<ContentKind> {
  const start = await startOf(path);
  const photo = photoType(start);
  if (photo) return { kind: 'photo', type: photo };
  const text = start.toString('latin1');
  const [, kind = 'file', type] = SIGNATURES.find(([signature]) => signature.test(text)) ?? [];
  const isSoundOnly = kind === 'video' && SOUND_TRACK.test(text) && !PICTURE_TRACK.test(text);
  return isSoundOnly ? { kind: 'audio', type: type?.replace('video', 'audio') } : { kind, type };
}
