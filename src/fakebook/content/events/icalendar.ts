import { directed } from '../../../platform/text/direction.ts';
import { loadTemporal } from '../../../platform/time/zones.ts';
import type { Occurrence } from './agenda.ts';

const DESCRIPTION_LENGTH = 1000;

/** ical-generator escapes every text but the calendar's name. */
const escaped = (text: string): string => text.replace(/[\\;,]/g, '\\$&').replace(/\r\n?|\n/g, '\\n');

/** A long text is cut between words, so that no link is halved. The entry links to the rest. */
function descriptionOf(text: string): string {
  const characters = [...text];
  if (characters.length <= DESCRIPTION_LENGTH) return directed(text);
  const start = characters.slice(0, DESCRIPTION_LENGTH).join('');
  return directed(`${start.replace(/\s\S{0,300}$/, '')}…`);
}

/** Each date is an entry of its own, in UTC, so that no app has to agree with us about zones or repeats. */
export async function toICalendar(name: string, origin: string, occurrences: Occurrence[]): Promise<string> {
  const [{ default: ical, ICalEventStatus }, { PlainDate }] = await Promise.all([
    import('ical-generator'),
    loadTemporal(),
  ]);
  const calendar = ical({
    name: escaped(name),
    prodId: { company: 'Fakebook', product: 'Events' },
    ttl: 60 * 60,
  });
  const host = new URL(origin).hostname;

  for (const { post, date, isCancelled } of occurrences) {
    const { title, place, schedule, revision, revisedAt } = post.event;
    const allDay = !schedule.time;
    const dayAfter = () =>
      PlainDate.from(date.day)
        .add(PlainDate.from(schedule.date).until(schedule.endDate))
        .add({ days: 1 })
        .toString();
    calendar.createEvent({
      id: `event-${post.id}-${date.number}@${host}`,
      sequence: revision ?? 0,
      stamp: new Date(revisedAt ?? post.publishedAt),
      allDay,
      start: new Date(allDay ? date.day : date.start),
      end: new Date(allDay ? dayAfter() : date.end),
      summary: title,
      location: place || null,
      description: descriptionOf(post.text) || null,
      url: `${origin}/events/${post.id}?date=${date.day}`,
      status: isCancelled ? ICalEventStatus.CANCELLED : ICalEventStatus.CONFIRMED,
    });
  }
  return `${calendar.toString()}\r\n`;
}
