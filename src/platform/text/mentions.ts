import { OUTSIDE_A_WORD, type Span } from './addresses.ts';
import { withoutLinks } from './links.ts';
import { endsName } from './name-endings.ts';

/** Hebrew and Arabic write "and", "to" and the like as letters before a name. */
export const AFTER_A_PREFIX = String.raw`(?<=(?<!\p{L})(?:[ובכלמשה]{1,3}|[وفبلك]{1,2}ـ?))`;
const IN_ITALICS = `(?<=${OUTSIDE_A_WORD}_)`;
const AT = new RegExp(String.raw`(?:${OUTSIDE_A_WORD}|${IN_ITALICS}|${AFTER_A_PREFIX})[@＠](?=\S)`, 'gu');
const LONGEST_NAME = 210;

/** Each @ that may begin a mention, with the rest of its line. */
export function findAts(text: string): { start: number; following: string }[] {
  if (!/[@＠]/.test(text)) return [];
  return [...withoutLinks(text).matchAll(AT)].map(({ index }) => ({
    start: index,
    following: text.slice(index + 1, index + LONGEST_NAME).replace(/\n.*/s, ''),
  }));
}

export interface Named {
  id: number;
  name: string;
}

/** Where a text mentions these members. */
export function findNames(text: string, mentions: Named[]): Span[] {
  if (mentions.length === 0) return [];
  const longestFirst = mentions.toSorted((a, b) => b.name.length - a.name.length);
  return findAts(text).flatMap(({ start, following }) => {
    const mention = longestFirst.find(
      ({ name }) => following.startsWith(name) && endsName(following, name.length),
    );
    return mention ? [{ start, end: start + 1 + mention.name.length, href: `/users/${mention.id}` }] : [];
  });
}
