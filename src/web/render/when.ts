import type { Occasion } from '../../fakebook/events/agenda.ts';
import { dateOf, type EventPost, isOff } from '../../fakebook/events/event.ts';
import { DAY } from '../../time/units.ts';
import { answerLabels } from '../../wording/events.ts';

const MOST_FORMATS = 100;

const STYLES = {
  day: { weekday: 'short', day: 'numeric', month: 'short', year: 'numeric' },
  time: { hour: '2-digit', minute: '2-digit' },
  heading: { weekday: 'long', day: 'numeric', month: 'long' },
  month: { month: 'long', year: 'numeric' },
  digits: { day: '2-digit', month: '2-digit', year: 'numeric' },
} satisfies Record<string, Intl.DateTimeFormatOptions>;

const formats = new Map<string, Intl.DateTimeFormat>();

/** A bare date, as `Date.parse` reads it, is written with no zone. */
export function write(style: keyof typeof STYLES, at: number, timeZone = 'UTC'): string {
  const name = `${style} ${timeZone}`;
  if (formats.size >= MOST_FORMATS) formats.clear();
  const format = formats.get(name) ?? new Intl.DateTimeFormat('en-GB', { ...STYLES[style], timeZone });
  formats.set(name, format);
  return format.format(at);
}

export const dayIn = (zone: string, at: number): string =>
  write('digits', at, zone).split('/').reverse().join('-');

export interface Written extends Occasion {
  href: string;
  firstDay: string;
  lastDay: string;
  startTime: string;
  when: string;
  status?: string;
}

/** An occasion as someone in `zone` reads it. An all-day event is on the same days everywhere. */
export function written<Some extends Occasion>(occasion: Some, zone: string): Some & Written {
  const { post, date, isCancelled, answer } = occasion;
  const { schedule } = post.event;
  const dayZone = schedule.time ? zone : schedule.zone;
  const hasEnd = !schedule.time || schedule.endTime || schedule.endDate !== schedule.date;
  const firstDay = dayIn(dayZone, date.start);
  const lastDay = hasEnd ? dayIn(dayZone, date.end - 1) : firstDay;
  const startTime = schedule.time ? write('time', date.start, zone) : 'All day';

  let when = write('day', date.start, dayZone);
  if (!schedule.time)
    when += lastDay === firstDay ? ', all day' : ` – ${write('day', date.end - 1, dayZone)}`;
  else if (!hasEnd) when += `, ${startTime}`;
  else {
    const endDay = date.end - date.start >= DAY ? `${write('day', date.end, zone)}, ` : '';
    when += `, ${startTime} – ${endDay}${write('time', date.end, zone)}`;
  }
  const status = isCancelled ? 'Cancelled' : answer && answerLabels[answer];
  return {
    ...occasion,
    href: `/events/${post.id}?date=${date.day}`,
    firstDay,
    lastDay,
    startTime,
    when,
    status,
  };
}

/** An event as its card tells it: by the date that matters now. */
export function summaryOf(post: EventPost, zone: string): Written {
  const { event } = post;
  const date = dateOf(event);
  const occasion = written({ post, date, isCancelled: isOff(event, date) }, zone);
  if (occasion.isCancelled) return occasion;
  if (date.end <= Date.now()) return { ...occasion, status: 'Over' };
  return event.dates.length > 1 ? { ...occasion, status: 'Repeats' } : occasion;
}
