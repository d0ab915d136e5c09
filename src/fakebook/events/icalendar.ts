import { excerpt } from '../../text/clean.ts';
import { loadTemporal } from '../../time/zones.ts';
import type { Occasion } from './agenda.ts';

const DESCRIPTION_LENGTH = 1000;

/** Each date is an entry of its own, in UTC, so that no app has to agree with us about zones or repeats. */
export async function toICalendar(name: string, origin: string, occasions: Occasion[]): Promise<string> {
  const [{ default: ical, ICalEventStatus }, { PlainDate }] = await Promise.all([
    import('ical-generator'),
    loadTemporal(),
  ]);
  const calendar = ical({ name, prodId: { company: 'Fakebook', product: 'Events' }, ttl: 60 * 60 });
  const host = new URL(origin).hostname;

  for (const { post, date, isCancelled } of occasions) {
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
      description: excerpt(post.text, DESCRIPTION_LENGTH) || null,
      url: `${origin}/events/${post.id}?date=${date.day}`,
      status: isCancelled ? ICalEventStatus.CANCELLED : ICalEventStatus.CONFIRMED,
    });
  }
  return `${calendar.toString()}\r\n`;
}
