import type { Occurrence } from '../../fakebook/content/events/agenda.ts';
import { dateOf, type EventDetails, isDateCancelled } from '../../fakebook/model/event.ts';
import { answerLabels, repeatLabels } from '../../fakebook/model/labels.ts';
import type { EventPost } from '../../fakebook/model/post.ts';
import { DAY } from '../../platform/time/units.ts';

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
export function formatDate(style: keyof typeof STYLES, at: number, timeZone = 'UTC'): string {
  const name = `${style} ${timeZone}`;
  if (formats.size >= MOST_FORMATS) formats.clear();
  const format = formats.get(name) ?? new Intl.DateTimeFormat('en-GB', { ...STYLES[style], timeZone });
  formats.set(name, format);
  return format.format(at);
}

export const dayIn = (zone: string, at: number): string =>
  formatDate('digits', at, zone).split('/').reverse().join('-');

export interface FormattedOccurrence extends Occurrence {
  href: string;
  firstDay: string;
  lastDay: string;
  startTime: string;
  when: string;
  status?: string;
}

/** An occurrence as someone in `zone` reads it. An all-day event is on the same days everywhere. */
export function formatOccurrence<Some extends Occurrence>(
  occurrence: Some,
  zone: string,
): Some & FormattedOccurrence {
  const { post, date, isCancelled, answer } = occurrence;
  const { schedule } = post.event;
  const dayZone = schedule.time ? zone : schedule.zone;
  const hasEnd = !schedule.time || schedule.endTime || schedule.endDate !== schedule.date;
  const firstDay = dayIn(dayZone, date.start);
  const lastDay = hasEnd ? dayIn(dayZone, date.end - 1) : firstDay;
  const startTime = schedule.time ? formatDate('time', date.start, zone) : 'All day';

  let when = formatDate('day', date.start, dayZone);
  if (!schedule.time)
    when += lastDay === firstDay ? ', all day' : ` – ${formatDate('day', date.end - 1, dayZone)}`;
  else if (!hasEnd) when += `, ${startTime}`;
  else {
    const endDay = date.end - date.start >= DAY ? `${formatDate('day', date.end, zone)}, ` : '';
    when += `, ${startTime} – ${endDay}${formatDate('time', date.end, zone)}`;
  }
  const status = isCancelled ? 'Cancelled' : answer && answerLabels[answer];
  return {
    ...occurrence,
    href: `/events/${post.id}?date=${date.day}`,
    firstDay,
    lastDay,
    startTime,
    when,
    status,
  };
}

export const repeatsOf = ({ dates, schedule }: EventDetails): string | undefined =>
  dates.length > 1 ? repeatLabels[schedule.repeat] : undefined;

/** An event as its card tells it: by the date that matters now. */
export function summaryOf(post: EventPost, zone: string): FormattedOccurrence {
  const { event } = post;
  const date = dateOf(event);
  const occurrence = formatOccurrence({ post, date, isCancelled: isDateCancelled(event, date) }, zone);
  if (occurrence.isCancelled) return occurrence;
  if (date.end <= Date.now()) return { ...occurrence, status: 'Over' };
  return event.dates.length > 1 ? { ...occurrence, status: 'Repeats' } : occurrence;
}
