import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import { encodingOf } from '../text/decode-file.ts';

const SAMPLE_BYTES = 100_000;
const OTHER_SCRIPTS = /^(windows-125[1356]|KOI8-R|ISO-8859-[78]|Shift_JIS|GB18030|Big5|EUC-KR)$/;

/** What the letters of other Latin code pages become when they are read as Western ones. */
const MISREAD_LETTERS: [encoding: string, sign: RegExp][] = [
  ['windows-1250', /[a-z][³¹¿¾\x9c\x9f\x8d\x9d]|[£³¯\x8c\x8f][a-z]|øí|[a-z]ì[a-z]|[aeií]èe?k|ovi[èæ]/],
  ['windows-1254', /Ý[a-z]|[a-z]þ|[a-z]ý[lnz]|[aou]ð(an|lu)/],
];

/** Undefined if there is no such encoding. */
export function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    const decoder = new TextDecoder(encoding);
    // Unless it streams, Node 20.19 reads windows-1252 as Latin-1, which lacks Š, Ž, Œ and ’.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** A detector goes by the letters of running text, which names in Latin letters have too few of. */
export function guessCodePage(bytes: Buffer): string {
  const text = bytes.toString('latin1', 0, SAMPLE_BYTES);
  const words = text.match(/[A-Za-z\x80-\xff]+/g)?.filter((word) => /[\x80-\xff]/.test(word)) ?? [];
  const letters = words.join('');
  if (letters.replace(/[A-Za-z]/g, '').length * 2 <= letters.length)
    return MISREAD_LETTERS.find(([, sign]) => sign.test(text))?.[0] ?? 'windows-1252';
  const sample = Buffer.from(words.join(' '), 'latin1');
  const names = analyse(sample).flatMap(({ name }) => (OTHER_SCRIPTS.test(name) ? [name] : []));
  // A short text can look like another script, whose code page then lacks some of its letters.
  return names.find((name) => !decodeAs(name, sample)?.includes('\ufffd')) ?? names[0] ?? 'windows-1252';
}

/** The text of a file in Unicode or in a Windows code page. Unless that is `declared`, it has to be guessed. */
export function decodeText(bytes: Buffer, declared?: string): { text: string; isGuess: boolean } {
  const unicode = encodingOf(bytes);
  const encoding = unicode !== 'utf-8' || isUtf8(bytes) ? unicode : declared;
  const text = encoding && decodeAs(encoding, bytes);
  if (text !== undefined) return { text, isGuess: false };
  return { text: decodeAs(guessCodePage(bytes), bytes) ?? '', isGuess: true };
}
