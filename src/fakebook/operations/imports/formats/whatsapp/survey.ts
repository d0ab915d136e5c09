import type { Entry } from '../archive.ts';
import { DateEvidence } from './dates.ts';
import { headerOf } from './headers.ts';
import { DamagedText, linesOf } from './lines.ts';

const MOST_STYLES = 100;

/** What is decided once for a whole file. */
export interface Survey {
  style: string;
  count: number;
  dates: DateEvidence;
}

/** One phone wrote the file. Headers in any other style were pasted into its messages. */
export async function survey(entry: Entry): Promise<Survey> {
  const styles = new Map<string, Survey>();
  try {
    for await (const lines of linesOf(entry))
      for (const line of lines) {
        const header = headerOf(line);
        if (!header || (styles.size === MOST_STYLES && !styles.has(header.style))) continue;
        const seen = styles.get(header.style) ?? { style: header.style, count: 0, dates: new DateEvidence() };
        styles.set(header.style, seen);
        seen.count++;
        seen.dates.add(header);
      }
  } catch (error) {
    if (!(error instanceof DamagedText)) throw error;
  }
  // Nothing is pasted before the first message, so its style holds even against a long paste.
  const [opening = { style: '', count: 0, dates: new DateEvidence() }, ...others] = styles.values();
  if (opening.count > 1) return opening;
  return others.reduce((most, other) => (other.count > most.count ? other : most), opening);
}
