// A line takes its direction from its first letter. The letters of links, tags and mentions should not count.
import { blanked, findLinks } from './links.ts';
import { findAts } from './mentions.ts';
import { findTags } from './tags.ts';

/** Unicode keeps these blocks for scripts that run right to left. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
/** Where no member is known to be meant, a name is a word and the capitalised words after it. */
const LIKELY_NAME = /^[\p{L}\p{M}\p{N}_'’.-]*[\p{L}\p{M}\p{N}](?: \p{Lu}[\p{L}\p{M}'’-]*)*/u;

export const hasDirections = (text: string): boolean =>
  RIGHT_TO_LEFT.test(text) || /\p{Bidi_Control}/u.test(text);

/** What looks like a mention of a name that runs left to right. */
export function findLikelyMentions(text: string): { start: number; end: number }[] {
  return findAts(text).flatMap(({ start, following }) => {
    const [name] = LIKELY_NAME.exec(following) ?? [];
    return name && !RIGHT_TO_LEFT.test(name) ? [{ start, end: start + 1 + name.length }] : [];
  });
}

/** A line's direction, from its first letter or a direction mark before it. */
export function directionOf(line: string): 'ltr' | 'rtl' | undefined {
  const [first] = /[\p{L}\u200e\u200f]/u.exec(line) ?? [];
  if (!first) return undefined;
  return first === '\u200f' || RIGHT_TO_LEFT.test(first) ? 'rtl' : 'ltr';
}

/** For where there is no markup: a right-to-left mark goes before each line that a link, tag or mention would turn. */
export function directed(text: string): string {
  if (!RIGHT_TO_LEFT.test(text)) return text;
  return text.replace(/.+/g, (line) => {
    const prose = blanked(line, [...findLinks(line), ...findTags(line), ...findLikelyMentions(line)]);
    return directionOf(prose) === 'rtl' && directionOf(line) === 'ltr' ? `\u200f${line}` : line;
  });
}
