import { OUTSIDE_A_WORD } from './addresses.ts';
import { withoutLinks } from './links.ts';

/** Hebrew and Arabic write "and", "to" and the like as letters before a name. */
const AFTER_A_PREFIX = String.raw`(?<=(?<!\p{L})(?:[ובכלמשה]{1,3}|[وفبلك]{1,2}ـ?))`;
const AT = new RegExp(String.raw`(?:${OUTSIDE_A_WORD}|${AFTER_A_PREFIX})[@＠](?=\S)`, 'gu');
const LONGEST_NAME = 210;

/** Each @ that may begin a mention, with the rest of its line. */
export function findAts(text: string): { start: number; following: string }[] {
  if (!/[@＠]/.test(text)) return [];
  return [...withoutLinks(text).matchAll(AT)].map(({ index }) => ({
    start: index,
    following: text.slice(index + 1, index + LONGEST_NAME).replace(/\n.*/s, ''),
  }));
}
