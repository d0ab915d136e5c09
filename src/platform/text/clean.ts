import { directed } from './direction.ts';

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it removes
const CONTROL_CHARACTERS = /[\u0000-\u0008\u000b\u000c\u000e-\u001f\u007f]/g;
const LONE_SURROGATES = /\p{Surrogate}/gu;
const DIRECTION_OVERRIDES = /[\u202a-\u202e\u2066-\u2069]/g;
const VISIBLE = /[^\s\p{Default_Ignorable_Code_Point}\u2800]/u;

/** Text as it is stored: one kind of line break, no control characters, and '' if nothing in it shows. */
export function cleanText(typed: string): string {
  const text = typed
    .replace(/\r\n?/g, '\n')
    .replace(CONTROL_CHARACTERS, '')
    .replace(LONE_SURROGATES, '\ufffd')
    .trim();
  return VISIBLE.test(text) ? text : '';
}

/** A name or a title: one line, which cannot turn the words around it backwards. */
export function cleanLine(typed: string): string {
  return cleanText(typed.replace(DIRECTION_OVERRIDES, '').replace(/\s+/g, ' ')).normalize('NFC');
}

/** Limits count code points, so an emoji or a Chinese character is not charged double. */
export function countCharacters(text: string): number {
  let count = 0;
  for (const _ of text) count++;
  return count;
}

/** The start of a text, on one line. */
export function excerpt(text: string, length = 80): string {
  const characters = [...text.slice(0, length * 4).replace(/\s+/g, ' ')];
  const isWhole = characters.length <= length && text.length <= length * 4;
  return directed(isWhole ? characters.join('') : `${characters.slice(0, length).join('').trimEnd()}…`);
}
