import { hasAll, type Term } from './words.ts';

/** A short run of a text, in pieces. */
export type Snippet = { text: string; isMatch: boolean }[];

const LEAD_CHARACTERS = 40;
const MOST_CHARACTERS = 160;

const segmenter = new Intl.Segmenter(undefined, { granularity: 'word' });

/** The text around the first word that a search found, with each such word set apart. */
export function snippetOf(text: string, terms: Term[]): Snippet {
  const line = text.replace(/\s+/g, ' ').trim();
  const words = terms.map((term) => ({ ...term, word: term.word.replace(/^#(?=.)/, '') }));
  const isMatch = (segment: string): boolean => words.some((term) => hasAll(segment, [term]));
  const segments = [...segmenter.segment(line)];

  const firstMatch = segments.find(({ segment }) => isMatch(segment))?.index ?? 0;
  const start = Math.min(firstMatch - LEAD_CHARACTERS, line.length - MOST_CHARACTERS);
  const end = Math.max(start, 0) + MOST_CHARACTERS;
  const shown = segments.filter(({ index }) => index >= start && index < end);

  const ellipsis = (isCut: boolean): Snippet => (isCut ? [{ text: '…', isMatch: false }] : []);
  return [
    ...ellipsis(shown[0] !== segments[0]),
    ...shown.map(({ segment }) => ({ text: segment, isMatch: isMatch(segment) })),
    ...ellipsis(shown.at(-1) !== segments.at(-1)),
  ];
}
