import { isZone, loadTemporal } from '../../time/zones.ts';
import { eventRefusals } from '../../wording/events.ts';
import { refusals } from '../../wording/refusals.ts';
import { Refusal } from '../errors.ts';
import { optionalLine } from '../limits.ts';
import { type EventDetails, eventLimits, REPEATS, type Schedule } from './event.ts';
import { numbered, spansOf } from './recurrence.ts';

/** An event as it was typed. An empty field is the same as none. */
export interface EventForm extends Partial<Record<keyof Schedule, string>> {
  title: string;
  date: string;
  zone: string;
  text?: string;
  place?: string;
  capacity?: number;
}

function checkTime(typed: string | undefined, field: string): string | undefined {
  if (!typed) return undefined;
  if (!/^([01]\d|2[0-3]):[0-5]\d(:00)?$/.test(typed)) throw new Refusal(eventRefusals.badTime, field);
  return typed.slice(0, 5);
}

async function checkSchedule(form: EventForm): Promise<Schedule> {
  const { PlainDate, Now } = await loadTemporal();
  const checkDate = (typed: string, field: string) => {
    try {
      return PlainDate.from(/^2\d{3}-\d\d-\d\d$/.test(typed) ? typed : '');
    } catch {
      throw new Refusal(eventRefusals.badDate, field);
    }
  };

  const { zone } = form;
  if (!isZone(zone)) throw new Refusal(refusals.badZone, 'zone');
  const repeat = REPEATS.find((known) => known === (form.repeat || 'never'));
  if (!repeat) throw new Refusal(eventRefusals.badRepeat, 'repeat');
  const first = checkDate(form.date, 'date');
  const [time, endTime] = [checkTime(form.time, 'time'), checkTime(form.endTime, 'endTime')];
  if (endTime && !time) throw new Refusal(eventRefusals.endWithoutStart, 'time');

  const passesMidnight = time && endTime && endTime <= time;
  const last = form.endDate
    ? checkDate(form.endDate, 'endDate')
    : first.add({ days: passesMidnight ? 1 : 0 });
  const { days } = first.until(last);
  if (days < (passesMidnight ? 1 : 0)) throw new Refusal(eventRefusals.endsBeforeStart, 'endDate');
  if (days >= eventLimits.days) throw new Refusal(eventRefusals.tooLong(eventLimits.days), 'endDate');
  const schedule = { zone, date: form.date, time, endDate: last.toString(), endTime, repeat };
  if (repeat === 'never') return schedule;

  const today = Now.plainDateISO(zone);
  const until = form.until
    ? checkDate(form.until, 'until')
    : (PlainDate.compare(first, today) > 0 ? first : today).add({ years: 1 });
  if (PlainDate.compare(until, first) < 0) throw new Refusal(eventRefusals.untilBeforeStart, 'until');
  return { ...schedule, until: until.toString() };
}

/** A new event, or what `before` becomes. */
export async function checkEvent(form: EventForm, before?: EventDetails): Promise<EventDetails> {
  const title = optionalLine(form.title, eventLimits.title, 'title');
  if (!title) throw new Refusal(eventRefusals.blankTitle, 'title');
  const place = optionalLine(form.place ?? '', eventLimits.place, 'place');
  const { capacity } = form;
  if (
    capacity !== undefined &&
    !(Number.isInteger(capacity) && capacity >= 1 && capacity <= eventLimits.capacity)
  )
    throw new Refusal(eventRefusals.badCapacity(eventLimits.capacity), 'capacity');

  const schedule = await checkSchedule(form);
  const spans = await spansOf(schedule);
  if (spans.length > eventLimits.dates)
    throw new Refusal(eventRefusals.tooManyDates(eventLimits.dates), 'until');
  if (schedule.date !== before?.schedule.date && spans.every(({ end }) => end <= Date.now()))
    throw new Refusal(eventRefusals.allPast, 'date');
  return { ...before, title, place, capacity, schedule, ...numbered(spans, before) };
}
