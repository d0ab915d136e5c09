import { find } from 'linkifyjs';

/** A stretch of a text that becomes a link. */
export interface Span {
  start: number;
  end: number;
  href: string;
}

/** Punctuation, direction marks and the Braille blank, which linkifyjs would take into an address. Each is one UTF-16 unit. */
const ENDS_AN_ADDRESS =
  /["<>“”„«»…。、，！？；：（）「」『』【】،؛؟۔।\u200e\u200f\u202a-\u202e\u2066-\u2069\u2800]/g;

/** Two sentences with no space between them, such as "Done.It", whose second word is also a domain ending. */
const RUN_ON = /^\p{L}+\.\p{Lu}\p{Ll}+$/u;

/** A few file types are also domain endings. */
const FILE_NAME = /^[^/@]+\.(md|mov|py|sh|zip)$/i;

export function findAddresses(text: string): Span[] {
  if (!/\.\S|:\/\//.test(text)) return [];
  return find(text.replace(ENDS_AN_ADDRESS, ' '), { defaultProtocol: 'https' }).filter(
    ({ href, value }) =>
      /^(https?:\/\/|mailto:)/i.test(href) && !RUN_ON.test(value) && !FILE_NAME.test(value),
  );
}

/** A pattern for where a # or an @ can begin: not inside a word, unless its script is written without spaces. */
export const OUTSIDE_A_WORD = String.raw`(?:(?<![\p{L}\p{M}\p{N}_&])|(?<=[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}]))`;
