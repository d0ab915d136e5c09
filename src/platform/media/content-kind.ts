import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { formatOf } from '../images/format.ts';
import { SNIFF_BYTES, sniffMedia } from './sniff.ts';

export interface ContentKind {
  kind: 'photo' | 'video' | 'audio' | 'file';
  /** The media type, where the content shows it. */
  type?: string;
}

function asPhoto(head: Buffer): ContentKind | undefined {
  try {
    return { kind: 'photo', type: `image/${formatOf(head)}` };
  } catch {
    return undefined;
  }
}

/** What a file's first bytes say that it is. Its name counts for nothing. */
export async function contentKindOf(path: string): Promise<ContentKind> {
  const head = await buffer(createReadStream(path, { end: SNIFF_BYTES - 1 }));
  const isPdf = head.toString('latin1', 0, 5) === '%PDF-';
  return asPhoto(head) ?? sniffMedia(head) ?? { kind: 'file', type: isPdf ? 'application/pdf' : undefined };
}
