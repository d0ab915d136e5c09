import { findAddresses, type Span } from './addresses.ts';
import { INVISIBLE } from './invisible.ts';

const HAS_INVISIBLE = new RegExp(INVISIBLE, 'u');
/** Each character that shows, with the invisible ones before it. */
const STEP = new RegExp(`(${INVISIBLE}*)(.?)`, 'gsu');
const LATIN = /[!-~\p{sc=Latin}]/u;
const JOINERS = /^[\p{Join_Control}\p{Variation_Selector}]+$/u;
const BEGUN = /(:\/\/|www\.|\.\w+\/)\S*$/i;
const LOOK_BACK = 300;

/** What invisible characters amount to in an address: a space that ends it, nothing, or a part of its spelling. */
function readingOf(invisible: string, before: string, after: string): string {
  const [wasLatin, isLatin] = [LATIN.test(before.slice(-1)), LATIN.test(after.charAt(0))];
  // Direction controls would show an address in another order than it has.
  if (/\p{Bidi_Control}/u.test(invisible) || /^https?:/i.test(after)) return ' ';
  // Persian words and emoji are spelled with joiners.
  if (JOINERS.test(invisible) && /[^\s!-~\p{sc=Latin}]$/u.test(before)) return invisible;
  if (wasLatin !== isLatin) return ' ';
  // A zero-width space parts words, but is also put into long addresses so that they wrap.
  return invisible.includes('\u200b') && !(isLatin && BEGUN.test(before)) ? ' ' : '';
}

/** The addresses in a text, each leading where it reads: invisible characters neither hide in one nor run it on. */
export function findLinks(text: string): Span[] {
  if (!HAS_INVISIBLE.test(text)) return findAddresses(text);
  let [read, recent] = ['', ''];
  /** For each UTF-16 unit that is read, its place in the text. */
  const places: number[] = [];
  function add(part: string, place: number): void {
    read += part;
    recent = (recent + part).slice(-LOOK_BACK);
    for (let offset = 0; offset < part.length; offset++) places.push(place + offset);
  }
  for (const { index, 1: invisible = '', 2: shown = '' } of text.matchAll(STEP)) {
    const next = index + invisible.length;
    if (invisible) add(readingOf(invisible, recent, text.slice(next, next + 6)), index);
    add(shown, next);
  }
  return findAddresses(read).map(({ start, end, href }) => ({
    start: places[start] ?? 0,
    end: (places[end - 1] ?? 0) + 1,
    href,
  }));
}

/** The text with spaces in place of these stretches, which may overlap. */
export function blanked(text: string, spans: { start: number; end: number }[]): string {
  let result = '';
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start))
    result = (result + text.slice(result.length, start)).padEnd(end);
  return result + text.slice(result.length);
}

/** So that nothing inside an address is taken for a tag or a name. */
export const withoutLinks = (text: string): string => blanked(text, findLinks(text));
