import { OUTSIDE_A_WORD } from './addresses.ts';
import { INSIDE_A_WORD, INVISIBLE } from './invisible.ts';
import { withoutLinks } from './links.ts';

/** Catalan, Hebrew, Japanese and Tibetan write these inside words. */
const WORD_PUNCTUATION = '[·־׳״・゠་]';
const LETTER = String.raw`(?!${INVISIBLE})[\p{L}\p{M}\p{N}_]`;
const TAG = new RegExp(
  String.raw`${OUTSIDE_A_WORD}[#＃]${INVISIBLE}*(?!\p{M})((?:${LETTER})(?:(?:${INSIDE_A_WORD}+|${WORD_PUNCTUATION})?${LETTER})*)`,
  'gu',
);
/** Joiners stay, because Persian and the Indic scripts spell with them. */
const UNSPELLED = new RegExp(String.raw`(?!\p{Join_Control})${INVISIBLE}`, 'gu');

/** The #hashtags of a text. A number alone, as in "we are #1", is none. */
export function findTags(text: string): { start: number; end: number; tag: string }[] {
  if (!/[#＃]/.test(text)) return [];
  return [...withoutLinks(text).matchAll(TAG)]
    .map(({ index, 0: whole, 1: tag = '' }) => ({
      start: index,
      end: index + whole.length,
      tag: tag.replace(UNSPELLED, ''),
    }))
    .filter(({ tag }) => /\p{L}/u.test(tag));
}
