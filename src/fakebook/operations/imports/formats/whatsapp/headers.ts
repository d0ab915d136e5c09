import { asciiDigits } from '../../../../../platform/text/digits.ts';
import { isUnknownMark } from './half-days.ts';

/** The date and time that open a message, as they were written. */
export interface Header {
  /** The same in all that one phone writes. */
  style: string;
  isAndroid: boolean;
  /** In the file's order, which the header alone does not explain. */
  date: [number, number, number];
  hour: number;
  minute: number;
  second: number;
  /** What stands around the time: a half-day mark, a word such as "at", or nothing. */
  words: string;
  /** iOS puts a direction mark before the lines that have media. */
  opensWithMark: boolean;
  rest: string;
}

const LONGEST_HEADER = 100;
/** With what a code page writes for them. */
const MARKS = /[\u200b-\u200f\u061c\u202a-\u202e\u2066-\u2069\ufeff?]/g;
const IS_MARK = new RegExp(MARKS.source);
const ODD_SPACES = /[\u00a0\u2000-\u200a\u202f\u3000]/g;
const DASH = /[-–]/;

const number = (name: string, length: string) => String.raw`(?<${name}>\p{Nd}{${length}})`;
const words = (name: string) => String.raw`(?<${name}>(?:[\p{L}\p{M} .․,،፣、，()'’]|-(?=\p{L})){0,30}?)`;
const DATE = `${number('a', '1,4')}(?<joint> ?[./-] ?)${number('b', '1,2')} ?[./-] ?${number('c', '1,4')}`;
const TIME = `${number('hour', '1,2')}(?<colon>[:.]| h )${number('minute', '2')}(?:(?:[:.]| min )${number('second', '2')}(?: s\\b)?)?`;
const BETWEEN = String.raw`(?!\p{Nd})${words('before')}`;
const END = String.raw`(?<end>\] ?| [-–] | -$|: )`;

const SHAPES = [
  String.raw`^ {0,2}(?<start>\[?)(?:AP )?${DATE}${BETWEEN}${TIME}${words('after')}${END}`,
  String.raw`^(?<start>\[?)${TIME}${BETWEEN}${DATE}(?<after>)${END}`,
  // Some old iPhones put only a space after the seconds.
  `^(?<start>)${DATE}${BETWEEN}(?=.{1,2}[:.]..[:.])${TIME}(?<after>)(?<end> )(?=[^:]{1,40}: )`,
].map((shape) => new RegExp(shape, 'u'));

const numberOf = (digits = '0'): number => Number(digits < ':' ? digits : asciiDigits(digits));

const isLong = (digits: string): boolean => numberOf(digits) > 99;

/** What follows so many characters, not counting marks. */
function after(line: string, length: number): string {
  let index = 0;
  for (let left = length; left > 0; index++) if (!IS_MARK.test(line.charAt(index))) left--;
  return line.slice(index);
}

type Parts = Record<string, string | undefined>;

function styleOf(parts: Parts, shape: number, words: string): string {
  const { start, a = '', joint, c = '', before = '', colon, second, end = '' } = parts;
  const date = `${a < ':'} ${isLong(a)} ${joint} ${isLong(c)} ${/[,،]/.test(before)}`;
  return `${shape} ${start} ${date} ${colon} ${!second} ${/\p{L}/u.test(words)} ${DASH.test(end)}`;
}

export function headerOf(line: string): Header | undefined {
  const head = line.slice(0, LONGEST_HEADER);
  const unmarked = head.replace(MARKS, '');
  const plain = unmarked.replace(ODD_SPACES, ' ');
  for (let shape = 0; shape < SHAPES.length; shape++) {
    const match = SHAPES[shape]?.exec(plain);
    if (!match?.groups) continue;
    const parts: Parts = match.groups;
    const { start, before, after: mark, end = '' } = parts;
    if (end === ': ' && mark && isUnknownMark(mark)) continue;
    const words = `${before} ${mark}`;
    const header: Header = {
      style: styleOf(parts, shape, words),
      isAndroid: DASH.test(end),
      date: [numberOf(parts.a), numberOf(parts.b), numberOf(parts.c)],
      hour: numberOf(parts.hour),
      minute: numberOf(parts.minute),
      second: numberOf(parts.second),
      words,
      opensWithMark: /^[\u200e\u200f?]/.test(line),
      rest: head === unmarked ? line.slice(match[0].length) : after(line, match[0].length),
    };
    const isTime = header.hour <= 24 && header.minute < 60 && header.second < 60;
    return isTime && (start === '[') === end.startsWith(']') ? header : undefined;
  }
  return undefined;
}
