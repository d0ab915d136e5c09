import { asTyped, readingsOf } from './readings.ts';

/** Letters that Unicode does not split into a base and an accent, though people type them so. */
const PLAIN_LETTERS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ł: 'l',
  ħ: 'h',
  ı: 'i',
  ς: 'σ',
};

// Only marks that people leave out: in Indic scripts and in Japanese, a mark makes another letter.
const OPTIONAL_MARKS = /[\u0300-\u036f]|[\u0591-\u05c7]|[\u064b-\u065f]|\p{Default_Ignorable_Code_Point}/gu;

/** Text as it is compared: without case, accents or apostrophes. Keys and imported friends are stored in this form. */
export function fold(text: string): string {
  return text
    .replace(/['’‘ʼ`´]/g, '')
    .normalize('NFKD')
    .toLowerCase()
    .replace(OPTIONAL_MARKS, '')
    .replace(/[ßæœøđðþłħıς]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .normalize('NFC');
}

export function foldEmail(email: string): string {
  return email.normalize('NFKC').trim().toLowerCase();
}

/** The words that a name is found by: "Anne-Marie" by "anne", "marie" and "annemarie". */
export function findableWords(name: string): string[] {
  return [...new Set(readingsOf(name).flatMap(nameWords))];
}

/** The folded words of a name. Each Chinese character or Korean syllable is one, so their order is free too. */
export function nameWords(name: string): string[] {
  const spaced = fold(asTyped(name)).replace(/[\p{sc=Han}\p{sc=Hangul}]/gu, ' $& ');
  return spaced.match(/[\p{L}\p{M}\p{N}\p{So}]+/gu) ?? [];
}
