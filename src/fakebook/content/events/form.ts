import { isZone, loadTemporal } from '../../../platform/time/zones.ts';
import { Refusal } from '../../model/errors.ts';
import { type EventDetails, REPEATS, type Schedule } from '../../model/event.ts';
import { eventLimits } from '../../model/limits.ts';
import { type Formatted, optionalLine } from '../../model/typed-text.ts';
import { numbered, spansOf } from './recurrence.ts';

/** An event as it was typed. An empty field is the same as none. */
export interface EventForm extends Partial<Record<Exclude<keyof Schedule, 'isEndless'>, string>>, Formatted {
  title: string;
  date: string;
  zone: string;
  text?: string;
  place?: string;
  capacity?: number;
  /** With no `until`, it repeats for ever rather than for a year. */
  isEndless?: boolean;
}

function checkTime(typed: string | undefined, field: string): string | undefined {
  if (!typed) return undefined;
  if (!/^([01]\d|2[0-3]):[0-5]\d(:00)?$/.test(typed)) throw new Refusal({ code: 'bad-time-of-day' }, field);
  return typed.slice(0, 5);
}

async function checkSchedule(form: EventForm): Promise<Schedule> {
  const { PlainDate, Now } = await loadTemporal();
  const checkDate = (typed: string, field: string) => {
    try {
      return PlainDate.from(/^2\d{3}-\d\d-\d\d$/.test(typed) ? typed : '');
    } catch {
      throw new Refusal({ code: 'bad-date' }, field);
    }
  };

  const { zone } = form;
  if (!isZone(zone)) throw new Refusal({ code: 'bad-zone' }, 'zone');
  const repeat = REPEATS.find((known) => known === (form.repeat || 'never'));
  if (!repeat) throw new Refusal({ code: 'bad-repeat' }, 'repeat');
  const first = checkDate(form.date, 'date');
  const [time, endTime] = [checkTime(form.time, 'time'), checkTime(form.endTime, 'endTime')];
  if (endTime && !time) throw new Refusal({ code: 'end-without-start' }, 'time');

  const passesMidnight = time && endTime && endTime <= time;
  const last = form.endDate
    ? checkDate(form.endDate, 'endDate')
    : first.add({ days: passesMidnight ? 1 : 0 });
  const { days } = first.until(last);
  if (days < (passesMidnight ? 1 : 0)) throw new Refusal({ code: 'ends-before-start' }, 'endDate');
  if (days >= eventLimits.days)
    throw new Refusal({ code: 'event-too-long', days: eventLimits.days }, 'endDate');
  const schedule = { zone, date: form.date, time, endDate: last.toString(), endTime, repeat };
  if (repeat === 'never') return schedule;
  if (form.isEndless && !form.until) return { ...schedule, isEndless: true };

  const today = Now.plainDateISO(zone);
  const until = form.until
    ? checkDate(form.until, 'until')
    : (PlainDate.compare(first, today) > 0 ? first : today).add({ years: 1 });
  if (PlainDate.compare(until, first) < 0) throw new Refusal({ code: 'until-before-start' }, 'until');
  return { ...schedule, until: until.toString() };
}

/** A new event, or what `before` becomes. */
export async function checkEvent(form: EventForm, before?: EventDetails): Promise<EventDetails> {
  const title = optionalLine(form.title, eventLimits.title, 'title');
  if (!title) throw new Refusal({ code: 'blank-event-title' }, 'title');
  const place = optionalLine(form.place ?? '', eventLimits.place, 'place');
  const { capacity } = form;
  if (
    capacity !== undefined &&
    !(Number.isInteger(capacity) && capacity >= 1 && capacity <= eventLimits.capacity)
  )
    throw new Refusal({ code: 'bad-capacity', most: eventLimits.capacity }, 'capacity');

  const schedule = await checkSchedule(form);
  const spans = await spansOf(schedule);
  if (spans.length > eventLimits.dates)
    throw new Refusal({ code: 'too-many-dates', most: eventLimits.dates }, 'until');
  if (schedule.date !== before?.schedule.date && spans.every(({ end }) => end <= Date.now()))
    throw new Refusal({ code: 'date-passed' }, 'date');
  return { ...before, title, place, capacity, schedule, ...numbered(spans, before) };
}
