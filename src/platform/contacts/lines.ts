import addressparser from 'nodemailer/lib/addressparser';
import { rowsIn } from './cells.ts';
import { type Entry, entryOf, looksLikeName, skip, splitAddresses, tidyName } from './contact.ts';
import { columnOf } from './headers.ts';

const IN_BRACKETS = /<[^<>@\n]+@[^<>@\n]+>/;
const FIELD_LABEL = /^\s*(to|cc|bcc|from|an|à|para|aan)\s?:/i;

const addressesIn = (row: string[]): string[] => row.flatMap((cell) => splitAddresses(cell).addresses);

/** The one that most lines have. */
function separatorOf(text: string, separators: string[]): string {
  const lines = text.split('\n');
  const count = (separator: string): number => lines.filter((line) => line.includes(separator)).length;
  return separators.toSorted((a, b) => count(b) - count(a))[0] ?? ',';
}

/** A mail program's To line, as a row for each person. */
function recipientsIn(line: string): string[][] {
  const recipients = addressparser(line.replace(FIELD_LABEL, ''), { flatten: true });
  const rows = recipients.map(({ name, address }) => [name, address]);
  const found = new Set(addressesIn(rows.flat()));
  if (addressesIn([line]).every((address) => found.has(address))) return rows;
  // It breaks the rules of mail, as a stray quote does.
  return line.split(/(?<=>)/).flatMap((part) => (part.trim() ? [[part]] : []));
}

function rowsOf(text: string, separators: string[]): string[][] {
  const cellsIn = (part: string) => rowsIn(part.replace(FIELD_LABEL, ''), separatorOf(part, separators));
  if (!IN_BRACKETS.test(text)) return cellsIn(text);
  return text
    .replace(/\n +</g, ' <')
    .split('\n')
    .filter((line) => line.trim())
    .flatMap((line) => (IN_BRACKETS.test(line) && !line.includes('\t') ? recipientsIn(line) : cellsIn(line)));
}

function wordsIn(row: string[]): string[] {
  const cells = row.map((cell) => tidyName(splitAddresses(cell).rest)).filter((cell) => /\p{L}/u.test(cell));
  return cells.some(looksLikeName) && addressesIn(row).length > 0 ? cells.filter(looksLikeName) : cells;
}

/** "ada@example.org, ben@example.org" is several people, and so is a list that is just "Ada, Ben, Cy". */
function peopleIn(row: string[], isOnlyRow: boolean): string[][] {
  const cells = row.filter(Boolean);
  const addresses = addressesIn(cells);
  if (addresses.length > 1 && wordsIn(cells).length === 0) return addresses.map((address) => [address]);
  const areNames = cells.length > 2 || cells.every((cell) => cell.includes(' '));
  const isSeveral =
    addresses.length === 0 ? isOnlyRow && areNames : cells.every((cell) => cell.includes('@'));
  return isSeveral ? cells.map((cell) => [cell]) : [cells];
}

/** The entries of a text with no header to go by: typed lines, To lines, or bare cells. */
export function readLines(text: string, separators: string[]): Entry[] {
  const rows = rowsOf(text, separators).flatMap((row, _, all) => peopleIn(row, all.length === 1));
  const firstCells = rows.map(wordsIn).flatMap(([first, second]) => (first && second ? first : []));
  const hasSplitNames = firstCells.filter((cell) => cell.includes(' ')).length * 2 <= firstCells.length;
  const nameCells = hasSplitNames ? 2 : 1;

  return rows.map((row) => {
    const [words, addresses] = [wordsIn(row), addressesIn(row)];
    if (addresses.length === 0 && row.some(columnOf)) return skip('heading', row);
    const name = words.slice(0, nameCells).filter((cell, index) => index === 0 || looksLikeName(cell));
    const unused = words.filter((cell) => !name.includes(cell));
    return entryOf(row, name.join(' '), addresses, unused);
  });
}
