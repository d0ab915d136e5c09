import QuickLRU from 'quick-lru';
import { HOUR } from '../../../../../platform/time/units.ts';

// A mark is known by the hours that it is used for. Some languages have more than two: night, dawn, noon.

const HOURS = Array.from({ length: 24 }, (_, hour) => hour);
const [MORNING, AFTERNOON] = [HOURS.slice(0, 12), HOURS.slice(12)];

/** The commonest, and those of older phones that `Intl` no longer has. */
const USUAL = new Map([
  ...'am vorm 오전 дп முற்பகல் पू मपू पूर्व'.split(' ').map((mark) => [mark, MORNING] as const),
  ...'pm nachm 오후 пп பிற்பகல் अ मउ अपर'.split(' ').map((mark) => [mark, AFTERNOON] as const),
]);

const tokensOf = (words: string): string[] => words.toLowerCase().match(/[\p{L}\p{M}]+/gu) ?? [];

function everyLocale(): string[] {
  const letters = [...'abcdefghijklmnopqrstuvwxyz'];
  const languages = letters.flatMap((first) => letters.map((second) => first + second));
  const others = 'zh-TW zh-HK yue fil ceb kok pt-PT es-MX fr-CA sr-Latn uz-Cyrl ff-Adlm'.split(' ');
  return Intl.DateTimeFormat.supportedLocalesOf([...languages, ...others]);
}

function marksOfEveryLanguage(dayPeriod?: 'short' | 'long'): Map<string, number[]> {
  const marks = new Map<string, number[]>();
  for (const locale of everyLocale()) {
    const format = new Intl.DateTimeFormat(locale, {
      hour: 'numeric',
      minute: '2-digit',
      hour12: true,
      dayPeriod,
      timeZone: 'UTC',
    });
    for (const hour of dayPeriod ? HOURS : [6, 18]) {
      const part = format.formatToParts((hour + 0.5) * HOUR).find(({ type }) => type === 'dayPeriod');
      const mark = tokensOf(part?.value ?? '').join('');
      const hours = dayPeriod ? [...(marks.get(mark) ?? []), hour] : hour < 12 ? MORNING : AFTERNOON;
      if (!marks.has(mark) || dayPeriod) marks.set(mark, hours);
    }
  }
  return marks;
}

/** Each table is made when a chat first needs it. */
const tables: Map<string, number[]>[] = [USUAL];
const PERIODS = [undefined, undefined, 'short', 'long'] as const;
const found = new QuickLRU<string, number[]>({ maxSize: 200 });

function lookUp(words: string): number[] {
  const tokens = tokensOf(words);
  if (tokens.length === 0) return [];
  // A word such as "at" may stand before or after the mark, and the longest match is the truest.
  const marks = [...tokens.map((_, from) => tokens.slice(from)), tokens.slice(0, -1)];
  for (const mark of marks.filter(({ length }) => length > 0))
    for (const [index, period] of PERIODS.entries()) {
      tables[index] ??= marksOfEveryLanguage(period);
      const hours = tables[index].get(mark.join(''));
      if (hours) return hours;
    }
  return [];
}

function hoursOf(words: string): number[] {
  const hours = found.get(words) ?? lookUp(words);
  if (!found.has(words)) found.set(words, hours);
  return hours;
}

export const isUnknownMark = (words: string): boolean => hoursOf(words).length === 0;

/** The hour on a 24-hour clock. */
export function hourOf({ hour, words }: { hour: number; words: string }): number {
  const hours = hour > 12 ? [] : hoursOf(words);
  if (hours.length === 0) return hour % 24;
  const distance = (from: number) =>
    Math.min(...hours.map((to) => Math.min(Math.abs(from - to), 24 - Math.abs(from - to))));
  const early = hour % 12;
  return distance(early) <= distance(early + 12) ? early : early + 12;
}
