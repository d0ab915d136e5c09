import { CsvError, parse } from 'csv-parse/sync';

/** In order of how surely each parts cells: a comma may also be part of a name. */
export const SEPARATORS = ['\t', ';', '|', ','];

/** The rows that hold anything, up to `most` of them. */
export function rowsIn(text: string, delimiter: string, most?: number): string[][] {
  const options = {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    skip_records_with_empty_values: true,
    to: most,
  };
  const trimmed = (rows: string[][]) => rows.map((row) => row.map((cell) => cell.trim()));
  try {
    return trimmed(parse(text, { ...options, ltrim: delimiter !== '\t' }));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // A quote that is never closed would swallow the rest of the list.
    return trimmed(parse(text.replaceAll('"', ''), options));
  }
}
