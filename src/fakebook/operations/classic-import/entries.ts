import { cleanText } from '../../../platform/text/clean.ts';

export interface ClassicEntry {
  authorId: number;
  text: string;
  at: number;
  postId?: number;
}

/** `authorId|text|time`. The text was never escaped, so it is all that lies between the first bar and the last. */
export function parseEntry(line: string): ClassicEntry | undefined {
  const [, authorId, typed = '', seconds] = /^(\d+)\|(.*)\|(\d{1,11})$/s.exec(line) ?? [];
  const text = cleanText(typed);
  return text ? { authorId: Number(authorId), text, at: Number(seconds) * 1000 } : undefined;
}

/** A status has its post's id in front, unless it is from an early database. The list's owner tells which. */
export function parseStatus(line: string, ownerId: number, lastPostId: number): ClassicEntry | undefined {
  const [, postId, rest = ''] = new RegExp(`^(\\d+)\\|(${ownerId}\\|.*\\|\\d+)$`, 's').exec(line) ?? [];
  const hasId = postId !== undefined && (Number(postId) !== ownerId || ownerId <= lastPostId);
  const entry = parseEntry(hasId ? rest : line);
  return entry && { ...entry, authorId: ownerId, postId: hasId ? Number(postId) : undefined };
}
