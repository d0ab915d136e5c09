// Search splits a text into words at whatever is not a letter. These are the characters that need more care.
import { INVISIBLE } from './invisible.ts';

const APOSTROPHE = String.raw`['’‘‛ʼʻʽʹʾʿ′＇\x60´׳״]|(?<=\p{sc=Hebrew})["”](?=\p{sc=Hebrew})`;
/** Armenian writes its question and exclamation marks inside a word, after the stressed vowel. */
const INTONATION = String.raw`[\u055a-\u055c\u055e\u055f]`;
/** Accents for any script, Arabic's vowels and signs for recitation, and the stroke that only stretches a word. */
const DECORATION = String.raw`[\u1ab0-\u1aff]|[\u1dc0-\u1dff]|[\u20d0-\u20ff]|[\ufe20-\ufe2f]|(?=\p{Mn})[\u0610-\u06ed]|\u0640`;

const LEFT_OUT = new RegExp(`${APOSTROPHE}|${INTONATION}|${DECORATION}|${INVISIBLE}`, 'gu');
const GAP = /[\u200b\x85־׀׃׆]/g;
const MAY_PART = new RegExp(
  String.raw`${APOSTROPHE}|${INTONATION}|[\u200c\u2061-\u2064\ufeff\u3164\uffa0\p{Bidi_Control}]`,
  'gu',
);
const MAY_JOIN = /(?<=[\p{L}\p{M}])[\p{Pd}\p{Pc}·‧・･\u200b\x85]+(?=\p{L})/gu;
const HALF_WIDTH_KANA = /[\uff66-\uff9f]+/g;

/** A text as someone would type it into a search: with spaces for gaps, and without what they would leave out. */
export function asTyped(text: string): string {
  return text
    .replace(GAP, ' ')
    .replace(LEFT_OUT, '')
    .replace(HALF_WIDTH_KANA, (kana) => kana.normalize('NFKC'));
}

/** The ways to take a text's compounds: "l'école" is also "l école", and "e-mail" is also "email". */
export function readingsOf(text: string): string[] {
  return [...new Set([text, text.replace(MAY_PART, ' '), text.replace(MAY_JOIN, '')])];
}
