import { z } from 'zod';
import type { Occurrence, OccurrenceView } from '../../../fakebook/content/events/agenda.ts';
import { REPEATS } from '../../../fakebook/model/event.ts';
import { ANSWERS, type Answer } from '../../../fakebook/storage/records/answers.ts';
import { id, idOf, time, timeOf } from '../schemas.ts';
import { person, presentPerson } from './person.ts';
import { post, presentPost } from './post.ts';

export const repeat = z.enum(REPEATS);

export const occurrence = z
  .object({
    id: id.describe('The event’s, which is also its post’s.'),
    title: z.string(),
    place: z.string(),
    groupId: id.optional(),
    date: z.iso.date().describe('In its own time zone.'),
    timeZone: z.string(),
    startsAt: time,
    endsAt: time,
    isAllDay: z.boolean(),
    repeat,
    isCancelled: z.boolean(),
    myAnswer: z.enum(ANSWERS).optional().describe('`waiting` if you would go, but it is full.'),
  })
  .meta({ id: 'Occurrence', description: 'One date of an event.' });

const guests = z.object({ count: z.int(), members: z.array(person) }).meta({ id: 'Guests' });

export const event = z
  .object({
    ...occurrence.shape,
    post,
    dates: z.array(z.iso.date()).describe('With no end, up to a year ahead.'),
    capacity: z.int().optional(),
    isFull: z.boolean(),
    guests: z.object({ going: guests, waiting: guests, maybe: guests, no: guests }),
  })
  .meta({ id: 'Event', description: 'An event in full, at one of its dates.' });

export function presentOccurrence({
  post,
  date,
  isCancelled,
  answer,
}: Occurrence): z.input<typeof occurrence> {
  const { title, place, schedule } = post.event;
  return {
    id: idOf(post.id),
    title,
    place,
    groupId: idOf(post.groupId),
    date: date.day,
    timeZone: schedule.zone,
    startsAt: timeOf(date.start),
    endsAt: timeOf(date.end),
    isAllDay: !schedule.time,
    repeat: schedule.repeat,
    isCancelled,
    myAnswer: answer,
  };
}

export function presentEvent(view: OccurrenceView): z.input<typeof event> {
  const who = (answer: Answer) => ({
    count: view.guests[answer].count,
    members: view.guests[answer].people.map(presentPerson),
  });
  return {
    ...presentOccurrence(view),
    post: presentPost(view.post),
    dates: view.post.event.dates.map(({ day }) => day),
    capacity: view.post.event.capacity,
    isFull: view.isFull,
    guests: { going: who('going'), waiting: who('waiting'), maybe: who('maybe'), no: who('no') },
  };
}
