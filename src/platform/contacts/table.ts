import { rowsIn } from './cells.ts';
import { type Entry, entryOf, skip, splitAddresses } from './contact.ts';
import { type Column, columnOf } from './headers.ts';

/** How far down the header may be, below titles and notes. */
const TOP_ROWS = 20;
const MOST_COLUMNS = 500;

type Columns = (Column | undefined)[];

/** The rows above the first address, each with a score for how well it would serve as the header. */
function headersIn(text: string, separator: string) {
  const rows = rowsIn(text, separator, TOP_ROWS);
  const firstAddress = rows.findIndex((row) => row.length > 1 && row.some((cell) => cell.includes('@')));
  return rows.slice(0, firstAddress < 0 ? undefined : firstAddress).map((row, position) => {
    const columns = row.slice(0, MOST_COLUMNS).map(columnOf);
    const known = columns.filter(Boolean).length;
    const fits = row.length === rows[position + 1]?.length;
    const isBelowAddress = rows.slice(0, position).some(([cell]) => cell?.includes('@'));
    const isHeader = known > (isBelowAddress ? 1 : 0);
    return { separator, position, columns, score: isHeader ? known * 2 + Number(fits && row.length > 1) : 0 };
  });
}

function nameIn(row: string[], columns: Columns): string {
  const cell = (column: Column): string => splitAddresses(row[columns.indexOf(column)] ?? '').rest;
  const [name, first, middle, last] = [cell('name'), cell('first'), cell('middle'), cell('last')];
  if (first && last) return [first, middle, last].filter(Boolean).join(' ');
  if (` ${name} `.includes(` ${first || last} `)) return name;
  // Beside "Vorname", "Name" is the last name; beside "Apellidos", "Nombre" is the first.
  return (last ? [name, middle, last] : [first, middle, name]).filter(Boolean).join(' ');
}

function readRow(row: string[], columns: Columns): Entry {
  const emailCells = row.filter((cell, index) => cell && columns[index] === 'email');
  const addresses = [...emailCells, ...row].flatMap((cell) => splitAddresses(cell).addresses);
  const inColumns = emailCells.flatMap((cell) => splitAddresses(cell).addresses);
  const name = nameIn(row, columns);
  // An address in a note is likely to be someone else's.
  if (!columns.includes('email') || !name) return entryOf(row, name, addresses);
  const chosen = inColumns.length > 0 ? inColumns : emailCells.filter((cell) => /\p{L}/u.test(cell));
  return entryOf(row, name, chosen, [...new Set(addresses.filter((address) => !chosen.includes(address)))]);
}

/** The entries of a table whose header says where the names are. Undefined for any other text. */
export function readTable(text: string, separators: string[]): Entry[] | undefined {
  const [header] = separators.flatMap((each) => headersIn(text, each)).sort((a, b) => b.score - a.score);
  if (!header?.score || header.columns.every((column) => !column || column === 'email')) return undefined;
  // A lone "Name" may head lines of any shape.
  if (header.columns.length === 1) return undefined;
  const rows = rowsIn(text, header.separator);
  const headerText = String(rows[header.position]);
  return rows.map((row, position) =>
    position <= header.position || String(row) === headerText
      ? skip('heading', row)
      : readRow(row, header.columns),
  );
}
