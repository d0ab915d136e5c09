import type { Temporal } from 'temporal-polyfill';

export const SERVER_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

/** It is large, and most requests never need it. */
export const loadTemporal = async (): Promise<typeof Temporal> =>
  (await import('temporal-polyfill')).Temporal;

export function isZone(name: unknown): name is string {
  // Intl also takes abbreviations such as IST, which Temporal does not.
  if (typeof name !== 'string' || !/^(UTC|GMT|(?!SystemV)\w+\/.+)$/i.test(name)) return false;
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone: name }));
  } catch {
    return false;
  }
}

/** An ISO 8601 time. One with no offset is read in `zone`. Undefined if it is no time. */
export async function readTime(typed: string, zone: string): Promise<number | undefined> {
  const { Instant, PlainDateTime } = await loadTemporal();
  const text = typed.trim();
  try {
    if (/[T ].*(Z|[+-]\d\d(:?\d\d)?)$/i.test(text)) return Instant.from(text).epochMilliseconds;
    return PlainDateTime.from(text).toZonedDateTime(zone).epochMilliseconds;
  } catch {
    return undefined;
  }
}

export async function dateIn(zone: string, at = Date.now()): Promise<Temporal.ZonedDateTime> {
  return (await loadTemporal()).Instant.fromEpochMilliseconds(at).toZonedDateTimeISO(zone);
}

/** As a `datetime-local` field holds it. */
export async function localTime(at: number, zone: string): Promise<string> {
  return (await dateIn(zone, at)).toPlainDateTime().toString({ smallestUnit: 'minute' });
}
