import { OUTSIDE_A_WORD, withoutAddresses } from './addresses.ts';

const TAG = new RegExp(
  String.raw`${OUTSIDE_A_WORD}[#＃]([\p{L}\p{N}_](?:[\p{L}\p{M}\p{N}_·]|\u200c|\u200d)*)`,
  'gu',
);

/** The #hashtags of a text. A number alone, as in "we are #1", is none. */
export function findTags(text: string): { start: number; end: number; tag: string }[] {
  if (!/[#＃]/.test(text)) return [];
  return [...withoutAddresses(text).matchAll(TAG)]
    .map(({ index, 0: whole, 1: tag = '' }) => ({ start: index, end: index + whole.length, tag }))
    .filter(({ tag }) => /\p{L}/u.test(tag));
}
