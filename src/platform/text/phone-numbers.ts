import { asciiDigits } from './digits.ts';

const GAP = String.raw`[\p{Zs}\p{Cf}\p{Pd}()./_*~]{0,4}`;
/** Digits that spaces and punctuation hold together, in pieces of a bounded length. */
const RUN = new RegExp(String.raw`(?:[+＋]${GAP}|\()?\p{Nd}(?:${GAP}\p{Nd}){6,60}`, 'gu');

const [YEAR, MONTH, DAY] = [String.raw`(?:19|20)\d\d`, '(?:0[1-9]|1[0-2])', String.raw`(?:[0-2]\d|3[01])`];
/** What has the digits of a phone number and is none. Each is matched where it stands, with what is around it. */
const OTHER_NUMBERS = new RegExp(
  [
    // WhatsApp's own names for files
    String.raw`\b0\d{7}-[A-Z]+-${YEAR}(?:-\d\d){5}`,
    String.raw`\b[A-Z]{3}[-_]${YEAR}${MONTH}${DAY}(?:-WA\d{4}|_\d{6,9})?(?!\d)`,
    // Coordinates
    String.raw`(?<![\d.])\d{1,2}\.\d{4,15}, ?-?\d{1,3}\.\d{4,15}(?!\d)`,
    // Dates and ranges of years, unless they are part of a longer number
    String.raw`(?<![\d+]|\d[-./]|\+\d{1,3} )(?:${[
      String.raw`[0-3]?\d([-./])[0-3]?\d\1${YEAR}`,
      String.raw`[0-3]?\d/[0-3]?\d/\d\d`,
      String.raw`${YEAR}([-./])[01]?\d\2[0-3]?\d`,
      String.raw`(?<![\d)] )${YEAR} ?[-–/] ?${YEAR}(?! \d)`,
    ].join('|')})(?![-./]?\d)`,
    // Times of day, as in 10.30-12.30
    String.raw`(?<![\d+]|\d[-./ ])[0-2]?\d\.[0-5]\d ?[-–] ?[0-2]?\d\.[0-5]\d(?![-./ ]?\d)`,
    // Links, whose numbers are addresses, unless they open a chat or a call
    String.raw`https?://(?![^\s/]{0,30}(?:wa\.me|whatsapp\.com|t\.me|signal\.me|viber\.com)|\S{0,300}(?:phone|tel)=)\S+`,
  ].join('|'),
  'g',
);

/** The last two digits stay, so that people can be told apart. */
const masked = (number: string): string =>
  `${/^[+＋]/.test(number) ? '+' : ''}••• ••${number
    .match(/\p{Nd}/gu)
    ?.slice(-2)
    .join('')}`;

const maskRuns = (text: string): string => text.replace(RUN, masked);

/**
 * Hides whatever may be a phone number: seven digits or more, in any script, however they are spaced.
 * Dates, coordinates and links stay. In doubt it hides, so a long sum or an account number is hidden too.
 */
export function maskPhoneNumbers(text: string): string {
  if (text.search(RUN) === -1) return text;
  // The few digits that take two code units are left as they are, so that positions agree.
  const plain = text.replace(/\p{Nd}/gu, (digit) => (digit.length === 1 ? asciiDigits(digit) : digit));
  let [result, from] = ['', 0];
  for (const { 0: other, index } of plain.matchAll(OTHER_NUMBERS)) {
    result += maskRuns(text.slice(from, index)) + text.slice(index, index + other.length);
    from = index + other.length;
  }
  return result + maskRuns(text.slice(from));
}
