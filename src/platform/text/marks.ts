// *Bold*, _italic_ and lists, typed as in WhatsApp. A mark works within one line.
import { findLinks } from './links.ts';
import { AFTER_A_PREFIX, findNames, type Named } from './mentions.ts';
import { findTags } from './tags.ts';

/** A text with no format is shown exactly as it was typed. */
export type Format = 'marked';

export interface MarkedText {
  text: string;
  format?: Format;
  mentions?: Named[];
}

/** The places of two marks that belong together. */
export interface Emphasis {
  mark: string;
  open: number;
  close: number;
}

/** What starts an item of a list. */
export const BULLET = /^[-*] +(?=\S)/;

const UNSPACED = String.raw`[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]`;
const LETTER = String.raw`(?!${UNSPACED})[\p{L}\p{N}]`;
/** Not in a word, a sum or a path. */
const OPENS = new RegExp(
  String.raw`(?:(?<!${LETTER}[\p{M}\p{Join_Control}]{0,8}|[)\]/\\^%#@&=+<>])|${AFTER_A_PREFIX})[*_](?=\S)`,
  'uy',
);
/** Korean writes its particles straight after a word. */
const CLOSES = new RegExp(String.raw`(?<=\S)[*_](?:(?!${LETTER}|[(^<>=])|(?=\p{sc=Hangul}))`, 'uy');
/** Not one of a run, as in __init__, nor in a keycap or a face such as -_-. */
const MARK = /([*_])(?<!\1\1)(?!\1|\p{M})(?!(?<=([-.;*])_)\2)/gu;

function matchesAt(pattern: RegExp, line: string, place: number): boolean {
  pattern.lastIndex = place;
  return pattern.test(line);
}

const [FREE, EDGE, INSIDE] = [0, 1, 2];

/** Where each character stands to the line's links, tags and mentions. A link swallows the marks that wrap it: its edges. */
function standings(line: string, mentions: Named[]): Uint8Array {
  const standing = new Uint8Array(line.length);
  for (const { start, end } of [...findLinks(line), ...findTags(line)]) {
    const [before = '', after = ''] = [/^[*_]*/, /[*_]{0,2}$/].map(
      (edge) => edge.exec(line.slice(start, end))?.[0],
    );
    standing.fill(EDGE, start, end).fill(INSIDE, start + before.length, end - after.length);
  }
  for (const { start, end } of findNames(line, mentions)) standing.fill(INSIDE, start, end);
  return standing;
}

/** Whether the next such mark can only close. If so, the one at `place` is a part of its link: `_see x.org/a_ now_`. */
function closesLater(line: string, place: number, standing: Uint8Array): boolean {
  const next = line.indexOf(line.charAt(place), place + 1);
  return standing[next] === FREE && !matchesAt(OPENS, line, next) && matchesAt(CLOSES, line, next);
}

/** The bold and italic stretches of a line. They may nest, and never cross. */
export function findEmphasis(line: string, mentions: Named[] = []): Emphasis[] {
  const marks = [...line.matchAll(MARK)];
  if (marks.length < 2) return [];
  const standing = standings(line, mentions);
  const found: Emphasis[] = [];
  let waiting: Omit<Emphasis, 'close'>[] = [];
  for (const { 0: mark, index } of marks) {
    if (standing[index] === INSIDE) continue;
    const opener = waiting.find((one) => one.mark === mark);
    if (opener && matchesAt(CLOSES, line, index)) {
      if (standing[index] === EDGE && closesLater(line, index, standing)) continue;
      waiting = waiting.slice(0, waiting.indexOf(opener));
      if (/[^*_]/.test(line.slice(opener.open, index))) found.push({ ...opener, close: index });
    } else if (matchesAt(OPENS, line, index)) {
      waiting = [...waiting.filter((one) => one !== opener), { mark, open: index }];
    }
  }
  return found;
}

/** The words without their marks, for where there is no markup: previews, mail and a phone's screen. */
export function plainText({ text, format, mentions }: MarkedText): string {
  if (!format) return text;
  return text.replace(/[^\n]+/g, (line) => {
    const words = line.replace(BULLET, '');
    const places = new Set(findEmphasis(words, mentions).flatMap(({ open, close }) => [open, close]));
    const plain = words.replace(/[*_]/g, (mark, place: number) => (places.has(place) ? '' : mark));
    return words === line ? plain : `• ${plain}`;
  });
}

/** Whether sending this text again as marked would change how it has always looked. */
export const mustStayAsTyped = (stored: MarkedText): boolean =>
  !stored.format && plainText({ ...stored, format: 'marked' }) !== stored.text;
