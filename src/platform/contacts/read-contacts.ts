import { SEPARATORS } from './cells.ts';
import { type Entry, UnreadableList } from './contact.ts';
import { decodeText } from './encoding.ts';
import { readLines } from './lines.ts';
import { readTable } from './table.ts';
import { charsetIn, isVcard, readVcards, unfold } from './vcard.ts';

/** Several times what the longest list takes. They bound how long a reading keeps the process busy. */
const MOST_CHARACTERS = 1_000_000;
const MOST_LINES_AND_ADDRESSES = 10_000;

/** A zip, as .xlsx, .ods and .numbers are, or the container of an .xls. */
const WORKBOOK_STARTS = ['504b0304', 'd0cf11e0'];
const DOCUMENT_START = /^(%PDF|\{\\rtf|<\?xml|<!doctype|<html)/i;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what tells other files from text
const CONTROL_CHARACTERS = /[\x00-\x08]/g;
/** An export from a database may have a stray one. */
const MOST_CONTROL_CHARACTERS = 3;

const SEPARATOR_LINE = /^"?sep=(.)"?.*\n/i;

function readText(text: string): Entry[] {
  if (text.length > MOST_CHARACTERS || text.split(/[\n@＠]/).length > MOST_LINES_AND_ADDRESSES)
    throw new UnreadableList('too-long');
  const declared = SEPARATOR_LINE.exec(text)?.[1];
  const separators = declared ? [declared] : SEPARATORS;
  const rest = text.replace(SEPARATOR_LINE, '');
  return readTable(rest, separators) ?? readLines(rest, separators);
}

/**
 * The people in typed lines, a To line, CSV or vCards. Each line that holds anything gives an entry.
 *
 * @example
 * readContacts('Ada Okafor <ada@example.org>, ben@example.org\nGrandma');
 */
export function readContacts(typed: string): Entry[] {
  const text = typed.replace(/\r+\n?/g, '\n').replaceAll('\ufeff', '');
  if (!isVcard(text)) return readText(text);
  if (text.split(/^BEGIN:/im).length > MOST_LINES_AND_ADDRESSES) throw new UnreadableList('too-long');
  return readVcards(text, readText);
}

/** `isGuess` says that the file's encoding was not certain, so accents may be wrong. */
export function readContactFile(bytes: Buffer): { entries: Entry[]; isGuess: boolean } {
  if (WORKBOOK_STARTS.includes(bytes.toString('hex', 0, 4))) throw new UnreadableList('workbook');
  const raw = bytes.toString('latin1');
  // A vCard's line may be folded in the middle of a character.
  const { text, isGuess } = isVcard(raw)
    ? decodeText(Buffer.from(unfold(raw), 'latin1'), charsetIn(raw))
    : decodeText(bytes);
  const clean = text.replace(CONTROL_CHARACTERS, '');
  if (DOCUMENT_START.test(text) || text.length - clean.length > MOST_CONTROL_CHARACTERS)
    throw new UnreadableList('not-text');
  return { entries: readContacts(clean), isGuess };
}
