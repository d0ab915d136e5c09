import type { Temporal } from 'temporal-polyfill';
import { HOUR } from '../../../platform/time/units.ts';
import { loadTemporal } from '../../../platform/time/zones.ts';
import type { EventDate, EventDetails, Repeat, Schedule } from '../../model/event.ts';
import { eventLimits } from '../../model/limits.ts';

const WEEK = 7 * 24 * HOUR;

export type Span = Pick<EventDate, 'day' | 'start' | 'end'>;

/** Counted from the first date each time, so that one short month does not shift the rest. */
function nthDay(first: Temporal.PlainDate, repeat: Repeat, n: number): Temporal.PlainDate {
  if (repeat === 'monthly') return first.add({ months: n });
  if (repeat !== 'monthlyWeekday') return first.add({ weeks: repeat === 'fortnightly' ? 2 * n : n });
  const month = first.with({ day: 1 }).add({ months: n });
  const day = 1 + ((first.dayOfWeek - month.dayOfWeek + 7) % 7) + 7 * Math.floor((first.day - 1) / 7);
  return month.with({ day: day > month.daysInMonth ? day - 7 : day });
}

/** Every date, at the same time on the zone's clocks. It stops at one more than is allowed. */
export async function spansOf(schedule: Schedule): Promise<Span[]> {
  const { PlainDate } = await loadTemporal();
  const { zone, time, endTime, repeat } = schedule;
  const first = PlainDate.from(schedule.date);
  const length = first.until(schedule.endDate);
  const at = (day: Temporal.PlainDate, plainTime?: string): number =>
    day.toZonedDateTime({ timeZone: zone, plainTime }).epochMilliseconds;

  const spans: Span[] = [];
  while (spans.length <= eventLimits.dates) {
    const day = nthDay(first, repeat, spans.length);
    if (PlainDate.compare(day, schedule.until ?? first) > 0) break;
    const start = at(day, time);
    const last = day.add(length);
    const end = time ? at(last, endTime ?? time) : at(last.add({ days: 1 }));
    // It has no end time, or the clocks went forward over it.
    spans.push({ day: day.toString(), start, end: end > start ? end : start + HOUR });
  }
  return spans;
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
