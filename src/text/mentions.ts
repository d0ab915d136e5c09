import { OUTSIDE_A_WORD, withoutAddresses } from './addresses.ts';

const AT = new RegExp(String.raw`${OUTSIDE_A_WORD}[@＠](?=\S)`, 'gu');
const LONGEST_NAME = 210;

/** Each @ that may begin a mention, with the rest of its line. */
export function findAts(text: string): { start: number; following: string }[] {
  if (!/[@＠]/.test(text)) return [];
  return [...withoutAddresses(text).matchAll(AT)].map(({ index }) => ({
    start: index,
    following: text.slice(index + 1, index + LONGEST_NAME).replace(/\n.*/s, ''),
  }));
}
