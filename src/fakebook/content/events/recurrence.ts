import type { Temporal } from 'temporal-polyfill';
import { DAY, HOUR } from '../../../platform/time/units.ts';
import { loadTemporal } from '../../../platform/time/zones.ts';
import {
  ALL_DATES,
  type EventDate,
  type EventDetails,
  type Repeat,
  type Schedule,
} from '../../model/event.ts';
import { eventLimits } from '../../model/limits.ts';

const WEEK = 7 * DAY;
const YEAR = 366 * DAY;
/** In days. */
const LONGEST_STEP = { never: 7, weekly: 7, fortnightly: 14, monthly: 31, monthlyWeekday: 31 };

export type Span = Pick<EventDate, 'day' | 'start' | 'end'>;

/** Counted from the first date each time, so that one short month does not shift the rest. */
function nthDay(first: Temporal.PlainDate, repeat: Repeat, n: number): Temporal.PlainDate {
  if (repeat === 'monthly') return first.add({ months: n });
  if (repeat !== 'monthlyWeekday') return first.add({ weeks: repeat === 'fortnightly' ? 2 * n : n });
  const month = first.with({ day: 1 }).add({ months: n });
  const day = 1 + ((first.dayOfWeek - month.dayOfWeek + 7) % 7) + 7 * Math.floor((first.day - 1) / 7);
  return month.with({ day: day > month.daysInMonth ? day - 7 : day });
}

/** The dates from one day to another, at the same time on the zone's clocks. It stops at `most`. */
async function spansWithin(schedule: Schedule, from: string, until: string, most: number): Promise<Span[]> {
  const { PlainDate } = await loadTemporal();
  const { zone, time, endTime, repeat } = schedule;
  const first = PlainDate.from(schedule.date);
  const length = first.until(schedule.endDate);
  const at = (day: Temporal.PlainDate, plainTime?: string): number =>
    day.toZonedDateTime({ timeZone: zone, plainTime }).epochMilliseconds;

  const spans: Span[] = [];
  const skipped = Math.max(0, Math.floor(first.until(from).days / LONGEST_STEP[repeat]) - 1);
  for (let n = skipped; spans.length < most; n++) {
    const day = nthDay(first, repeat, n);
    if (PlainDate.compare(day, until) > 0) break;
    if (PlainDate.compare(day, from) < 0) continue;
    const start = at(day, time);
    const last = day.add(length);
    const end = time ? at(last, endTime ?? time) : at(last.add({ days: 1 }));
    // It has no end time, or the clocks went forward over it.
    spans.push({ day: day.toString(), start, end: end > start ? end : start + HOUR });
  }
  return spans;
}

const dayAt = (time: number): string => new Date(time).toISOString().slice(0, 10);

/** Every date, stopping at one more than is allowed. With no end: those of the last three years and the next. */
export function spansOf(schedule: Schedule): Promise<Span[]> {
  const { date, until = date, isEndless } = schedule;
  if (!isEndless) return spansWithin(schedule, date, until, eventLimits.dates + 1);
  const horizon = Math.max(Date.now(), Date.parse(date)) + YEAR;
  return spansWithin(schedule, dayAt(horizon - 4 * YEAR), dayAt(horizon), eventLimits.dates);
}

/** The dates of an endless series, between two times, that are too far off to be stored. Only an answer for all dates reaches them. */
export async function farDates(event: EventDetails, from: number, until: number): Promise<EventDate[]> {
  const last = event.dates.at(-1);
  if (!event.schedule.isEndless || !last || until <= last.start || until === Infinity) return [];
  const length = last.end - last.start;
  const spans = await spansWithin(
    event.schedule,
    dayAt(from - length - DAY),
    dayAt(until + DAY),
    eventLimits.dates,
  );
  return spans.filter(({ day }) => day > last.day).map((span) => ({ number: ALL_DATES, ...span }));
}

/** The date on this day, stored or not. */
export async function dateOn(event: EventDetails, day = ''): Promise<EventDate | undefined> {
  const time = /^2\d{3}-\d\d-\d\d$/.test(day) && Date.parse(day);
  const far = time ? await farDates(event, time, time) : [];
  return [...event.dates, ...far].find((date) => date.day === day);
}

const gap = (a: Span, b: Span): number => Math.abs(Date.parse(a.day) - Date.parse(b.day));

/** A date passes its number to the nearest new one within a week. A single date keeps it, however far it moves. */
export function numbered(spans: Span[], before?: EventDetails): Pick<EventDetails, 'dates' | 'lastNumber'> {
  const old = before?.dates ?? [];
  const days = new Set(spans.map(({ day }) => day));
  const moved = new Set(old.filter(({ day, end }) => !days.has(day) && end > Date.now()));
  let lastNumber = before?.lastNumber ?? 0;

  const dates = spans.map((span): EventDate => {
    const isNear = (date: EventDate): boolean =>
      old.length === 1 ||
      (gap(date, span) < WEEK && spans.every((other) => gap(date, other) >= gap(date, span)));
    const same =
      old.find(({ day }) => day === span.day) ??
      (span.end > Date.now()
        ? [...moved].sort((a, b) => gap(a, span) - gap(b, span)).find(isNear)
        : undefined);
    if (!same) return { number: ++lastNumber, ...span };
    moved.delete(same);
    return { ...same, ...span };
  });
  return { dates, lastNumber };
}
