import { isAscii } from 'node:buffer';
import { setImmediate as breathe } from 'node:timers/promises';
import { encodingOf } from '../../../../../platform/text/decode-file.ts';
import type { Entry } from '../archive.ts';

/** Twice what WhatsApp lets anyone send. */
export const LONGEST_MESSAGE = 2 ** 17;
const SAMPLE_BYTES = 50_000;
const LINE_END = /\r{0,2}\n|\r/;
/** A code page has no direction mark, and writes a question mark in its place. */
const LOST_MARK = /(?<= )\?(?=[\p{L}<])/gu;
const ON_IOS = /^\??\[|>$/;

export class DamagedText extends Error {
  override name = 'DamagedText';
}

async function* chunksOf(entry: Entry): AsyncIterable<Buffer> {
  try {
    yield* await entry.open();
  } catch (error) {
    throw error instanceof Error && 'syscall' in error ? error : new DamagedText();
  }
}

/** A chat may open with a direction mark or an Arabic digit, so its first two bytes are not enough. */
function unicodeOf(start: Buffer): string {
  const zero = start.subarray(0, 16).indexOf(0);
  const encoding = encodingOf(start);
  if (encoding !== 'utf-8' || zero === -1) return encoding;
  return zero % 2 === 1 ? 'utf-16le' : 'utf-16be';
}

/** Only what is not ASCII tells UTF-8 from a code page, and that may come late in the file. */
async function encodingIn(entry: Entry): Promise<string> {
  let sample = Buffer.alloc(0);
  let unicode: string | undefined;
  try {
    for await (const chunk of chunksOf(entry)) {
      unicode ??= unicodeOf(chunk);
      if (unicode !== 'utf-8') return unicode;
      if (!isAscii(chunk)) sample = Buffer.concat([sample, chunk]);
      if (sample.length > SAMPLE_BYTES) break;
    }
  } catch (error) {
    if (!(error instanceof DamagedText)) throw error;
  }
  // A few broken characters, as in a file that was cut short, do not make it a code page.
  const text = new TextDecoder().decode(sample, { stream: true });
  const [broken, whole] = [text.match(/\ufffd/g), text.match(/[\x80-\ufffc]/g)];
  if ((broken?.length ?? 0) * 2 <= (whole?.length ?? 0)) return 'utf-8';
  return (await import('../../../../../platform/contacts/encoding.ts')).guessCodePage(sample);
}

/** A text file's lines, some at a time, in whatever encoding and with whatever line ends it was saved. */
export async function* linesOf(entry: Entry): AsyncIterable<string[]> {
  const encoding = await encodingIn(entry);
  const decoder = new TextDecoder(encoding);
  const restored = (lines: string[]) =>
    encoding.startsWith('utf-')
      ? lines
      : lines.map((line) => (ON_IOS.test(line) ? line.replace(LOST_MARK, '\u200e') : line));
  let [unfinished, returns] = ['', ''];
  for await (const chunk of chunksOf(entry)) {
    const text = returns + decoder.decode(chunk, { stream: true });
    // The line feed of a last carriage return may be in the next chunk.
    returns = /\r{0,2}$/.exec(text.slice(-2))?.[0] ?? '';
    const lines = (unfinished + text.slice(0, text.length - returns.length)).split(LINE_END);
    unfinished = (lines.pop() ?? '').slice(0, LONGEST_MESSAGE * 2);
    yield restored(lines);
    await breathe();
  }
  yield restored([unfinished + decoder.decode()]);
}
