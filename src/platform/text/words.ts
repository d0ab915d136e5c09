import { fold } from './fold.ts';
import { asTyped, readingsOf } from './readings.ts';
import { findTags } from './tags.ts';

/** Longer words are indexed by their start, and then checked against the text itself. */
const INDEXED_LETTERS = 16;
/** From this length, a term also finds longer words: "sunflower" finds "sunflowers". */
const SHORTEST_STEM = 3;

const IDEOGRAPHS = String.raw`\p{sc=Han}\p{sc=Hira}\p{sc=Kana}ー`;
const IDEOGRAPHIC = new RegExp(`[${IDEOGRAPHS}]`, 'u');
const UNSPACED = new RegExp(
  String.raw`[${IDEOGRAPHS}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]{1,500}`,
  'gu',
);
const WORD = /[\p{L}\p{M}\p{N}]+/gu;
/** A country's flag, a region's flag, a keycap, or one picture, whatever its skin tone and whatever it is joined to. */
const EMOJI = /(\p{RI}{2}|🏴[\u{e0020}-\u{e007f}]{1,7}|[#*\d]\ufe0f?\u20e3|\p{Extended_Pictographic})/u;

const segmenter = new Intl.Segmenter(undefined, { granularity: 'word' });

/** One word or #tag of a query. */
export interface Term {
  word: string;
  /** It also finds longer words that start with it. */
  isStem: boolean;
  /** A post with this term has, for each of these, an index entry that starts so. */
  prefixes: string[];
}

function lettersOf(text: string): string[] {
  const spaced = (run: string): string =>
    ` ${[...segmenter.segment(run)].map(({ segment }) => segment).join(' ')} `;
  // Thai and Lao vowels that folding takes apart are ones that the segmenter needs whole.
  return fold(asTyped(text).normalize('NFC').replace(UNSPACED, spaced)).match(WORD) ?? [];
}

/** Emoji are taken out first, because folding would turn some into letters and strip others. */
const wordsOf = (text: string): string[] =>
  text.split(EMOJI).flatMap((part, index) => (index % 2 ? part.replace('\ufe0f', '') : lettersOf(part)));

const tagsOf = (text: string): string[] =>
  findTags(text).map(({ tag }) => `#${fold(asTyped(tag)).replace(/[\s·・゠]/g, '')}`);

const findableIn = (text: string): string[] => [
  ...new Set([...readingsOf(text).flatMap(wordsOf), ...tagsOf(text)]),
];

/** Chinese and Japanese go in by the character: where their words end depends on the sentence around them. */
function indexed(word: string): string[] {
  if (!word.startsWith('#') && IDEOGRAPHIC.test(word)) return [...word];
  return [word.length > INDEXED_LETTERS ? [...word].slice(0, INDEXED_LETTERS).join('') : word];
}

export function indexWords(text: string): string[] {
  return [...new Set(findableIn(text).flatMap(indexed))];
}

/** While a query is still being typed, its last word is a stem however short it is. */
export function queryTerms(query: string, isUnfinished = false): Term[] {
  const untagged = findTags(query).reduceRight(
    (rest, { start, end }) => `${rest.slice(0, start)} ${rest.slice(end)}`,
    query,
  );
  return [...new Set([...tagsOf(query), ...wordsOf(untagged)])].map((word, index, words) => {
    const isLongEnough = word.length >= SHORTEST_STEM || /\p{sc=Hangul}/u.test(word);
    const isStem = (isUnfinished && index === words.length - 1) || (isLongEnough && !word.startsWith('#'));
    return { word, isStem, prefixes: indexed(word).map((part) => (isStem ? part : `${part} `)) };
  });
}

export function hasAll(text: string, terms: Term[]): boolean {
  const words = findableIn(text);
  return terms.every(({ word, isStem }) => {
    if (!word.startsWith('#') && IDEOGRAPHIC.test(word))
      return readingsOf(text).some((reading) => fold(asTyped(reading)).includes(word));
    return isStem ? words.some((found) => found.startsWith(word)) : words.includes(word);
  });
}
