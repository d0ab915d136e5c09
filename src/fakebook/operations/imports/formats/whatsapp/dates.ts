import { DAY, HOUR } from '../../../../../platform/time/units.ts';
import type { Header } from './headers.ts';

// A day or a time on the phone's clock is held as that day or time in UTC.

export type Order = 'day-first' | 'month-first' | 'year-first';
const ORDERS: Order[] = ['day-first', 'month-first', 'year-first'];

const FIRST_WHATSAPP = Date.UTC(2009, 0, 1);
const DATED_FILE = /\b[A-Z]{3}-(20\d\d)(\d\d)(\d\d)-WA\d|\d-[A-Z]{3,8}-(20\d\d)-(\d\d)-(\d\d)-/;

const calendars = new Map<string, Intl.DateTimeFormat>();

/** `Intl` converts only from our calendar, so this tries the days around an estimate. */
function fromCalendar(calendar: string, estimate: number, date: string): number | undefined {
  const format = calendars.get(calendar) ?? new Intl.DateTimeFormat('en-US', { calendar, timeZone: 'UTC' });
  calendars.set(calendar, format);
  return [0, 1, -1, 2, -2, 3, -3]
    .map((days) => (Math.round(estimate) + days) * DAY)
    .find((day) => format.format(day).startsWith(date));
}

function gregorianYear(year: number): number {
  if (year > 2400) return year - 543; // Thailand
  if (year >= 1000) return year;
  if (year >= 100) return year + 1911; // Taiwan
  return year >= 52 ? year + 2500 - 543 : year + 2000;
}

/** The years since WhatsApp began have other numbers in each calendar, so the year tells which it is. */
function dayIn(year: number, month: number, day: number): number | undefined {
  if (month < 1 || month > 12 || day < 1 || day > 31) return undefined;
  const date = `${month}/${day}/${year}`;
  if (year >= 1380 && year < 1430) {
    const days = (month - 1) * 30 + Math.min(month - 1, 6) + day;
    return fromCalendar('persian', (year - 1349) * 365.2422 + 78 + days, date);
  }
  if (year >= 1430 && year < 1500)
    return fromCalendar('islamic-umalqura', ((year - 1390) * 12 + month - 1) * 29.5306 + 66 + day, date);
  const time = Date.UTC(gregorianYear(year), month - 1, day);
  return new Date(time).getUTCDate() === day ? time : undefined;
}

/** Undefined if there is no such day. */
export function dayOf([a, b, c]: Header['date'], order: Order): number | undefined {
  if (order === 'year-first') return dayIn(a, b, c);
  return order === 'day-first' ? dayIn(c, b, a) : dayIn(c, a, b);
}

export const isSameDate = (one: Header['date'], other?: Header['date']): boolean =>
  one.every((number, index) => number === other?.[index]);

/** No zone is more than fourteen hours ahead. */
export const isFuture = (day: number): boolean => day > Date.now() + 14 * HOUR;

class Reading {
  impossible = 0;
  unlikely = 0;
  stepsBack = 0;
  agreeingFiles = 0;
  day: number | undefined;
  private first: number | undefined;
  private last: number | undefined;

  constructor(readonly order: Order) {}

  get span(): number {
    return Math.abs((this.last ?? 0) - (this.first ?? 0));
  }

  turnTo(date: Header['date']): void {
    this.day = dayOf(date, this.order);
    if (this.day === undefined) return;
    if (this.day < FIRST_WHATSAPP || isFuture(this.day)) this.unlikely++;
    // A message that arrived late may be a day or two out of order.
    if (this.day < (this.last ?? 0) - 2 * DAY) this.stepsBack++;
    this.first ??= this.day;
    this.last = this.day;
  }
}

/** Those that fail a test least. A few faults more than the best prove nothing, unless the best has none. */
function best(readings: Reading[], faults: (reading: Reading) => number, margin = 1): Reading[] {
  const fewest = Math.min(...readings.map(faults));
  return readings.filter((reading) => faults(reading) <= fewest * margin);
}

/** What a file's dates say about their own order. */
export class DateEvidence {
  /** The first date that is another day when the month comes first. */
  example: Header['date'] | undefined;
  private readonly readings = ORDERS.map((order) => new Reading(order));
  private date: Header['date'] | undefined;
  private days = 0;
  private isEastAsian = false;

  add({ date, rest, words }: Header): void {
    if (!isSameDate(date, this.date)) {
      this.date = date;
      this.days++;
      this.isEastAsian ||= /[\p{sc=Han}\p{sc=Hangul}]/u.test(words);
      for (const reading of this.readings) reading.turnTo(date);
      if (date[0] !== date[1] && date[0] <= 12 && date[1] <= 12) this.example ??= date;
    }
    const [year, month = 0, day] = DATED_FILE.exec(rest)?.slice(1).filter(Boolean).map(Number) ?? [];
    for (const reading of this.readings) {
      if (reading.day === undefined) reading.impossible++;
      else if (year && reading.day === Date.UTC(year, month - 1, day)) reading.agreeingFiles++;
    }
  }

  /** An answer is followed unless the file rules it out. Undefined if someone has to say. */
  order(answer?: Order): Order | undefined {
    const valid = best(this.readings, ({ impossible }) => impossible);
    const possible = best(valid, ({ unlikely }) => unlikely, 2);
    let left = best(possible, ({ agreeingFiles }) => -agreeingFiles);
    left = best(left, ({ stepsBack }) => stepsBack, 2);
    if (this.isYearFirst(left)) return 'year-first';
    if (possible.some(({ order }) => order === answer)) return answer;
    const [one, other] = left.filter(({ order }) => order !== 'year-first');
    return other && this.example ? undefined : one?.order;
  }

  /** Read from the wrong end, 24/3/14, 24/3/15 and 24/3/16 are a year apart. */
  private isYearFirst(left: Reading[]): boolean {
    const yearFirst = left.find(({ order }) => order === 'year-first');
    if (!yearFirst) return false;
    const isTighter = (other: Reading) => this.days > 2 && yearFirst.span * 10 < other.span;
    return this.isEastAsian || left.every((other) => other === yearFirst || isTighter(other));
  }
}
