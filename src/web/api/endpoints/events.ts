import { z } from 'zod';
import { CHOICES } from '../../../fakebook/content/events/answers.ts';
import { zoneOf } from '../../../fakebook/model/account.ts';
import { NotFound } from '../../../fakebook/model/errors.ts';
import type { GroupId, PostId } from '../../../fakebook/model/ids.ts';
import { type Call, creation, endpoint } from '../endpoint.ts';
import { event, occurrence, presentEvent, presentOccurrence, repeat } from '../resources/event.ts';
import { textOptions } from '../resources/text.ts';
import { idInput, listOf, paging, presentList } from '../schemas.ts';
import { audience, checkNotPrivateInGroup } from './posts.ts';

const tag = 'Events';
const oneEvent = { event: idInput<PostId>() };
const oneDate = {
  date: z.iso.date().optional().describe('Of an event that repeats. Its next, unless given.'),
};
const onAnswer = { path: '/events/:event/answer', tag, params: oneEvent, response: event };

async function showEvent({ fakebook, me }: Pick<Call, 'fakebook' | 'me'>, id: PostId, day?: string) {
  const view = await fakebook.events.agenda.get(me, id, day);
  // A page falls back on the next date, which a script would take for the one that it asked about.
  if (day !== undefined && view.date.day !== day) throw new NotFound();
  return presentEvent(view);
}

export const eventEndpoints = [
  endpoint({
    name: 'listEvents',
    method: 'get',
    path: '/events',
    tag,
    summary: 'List the events to come, soonest first',
    query: {
      ...paging,
      groupId: idInput<GroupId>().optional(),
      everyDate: z
        .boolean()
        .optional()
        .describe('Lists each date of an event that repeats, not only its next.'),
    },
    response: listOf(occurrence),
    async handle({ fakebook: { events, groups }, me, query: { groupId, everyDate, cursor } }) {
      const group = groupId && (await groups.reader.get(me, groupId));
      const page = await events.agenda[everyDate ? 'upcoming' : 'nextOfEach'](me, group?.id, cursor);
      return presentList(page, presentOccurrence);
    },
  }),

  creation({
    name: 'createEvent',
    path: '/events',
    tag,
    summary: 'Plan an event',
    description:
      'Dates and times are on the clocks of its zone, so that one that repeats follows summer time.',
    limit: 'post',
    body: {
      title: z.string(),
      text: z.string().optional(),
      format: textOptions.format,
      place: z.string().optional(),
      date: z.string().describe('As 2030-01-31.'),
      time: z.string().optional().describe('As 19:30. Without it, the event lasts all day.'),
      endDate: z.string().optional(),
      endTime: z.string().optional(),
      zone: z.string().optional().describe('As Europe/Lisbon. Your own, unless given.'),
      repeat: repeat.optional(),
      until: z
        .string()
        .optional()
        .describe('The last day on which it may repeat. A year ahead, unless given.'),
      isEndless: z.boolean().optional().describe('In place of `until`.'),
      capacity: z.int().optional(),
      audience,
      groupId: idInput<GroupId>().optional(),
    },
    response: event,
    async create({ fakebook, me, body }, submission) {
      checkNotPrivateInGroup(body);
      const zone = body.zone ?? zoneOf((await fakebook.accounts.own(me)) ?? {});
      return fakebook.events.create(me, { ...body, zone, submission });
    },
    show: showEvent,
  }),

  endpoint({
    name: 'getEvent',
    method: 'get',
    path: '/events/:event',
    tag,
    summary: 'Read an event, with who is coming',
    params: oneEvent,
    query: oneDate,
    response: event,
    handle: (call) => showEvent(call, call.params.event, call.query.date),
  }),

  endpoint({
    ...onAnswer,
    name: 'answerEvent',
    method: 'put',
    summary: 'Say whether you are going',
    body: {
      answer: z.enum(CHOICES),
      ...oneDate,
      everyDate: z.boolean().optional().describe('Answers for all its dates to come.'),
    },
    async handle(call) {
      const { fakebook, me, params, body } = call;
      if (body.everyDate) await fakebook.events.answerAll(me, params.event, body.answer);
      else await fakebook.events.answer(me, params.event, body.answer, body.date);
      return showEvent(call, params.event, body.everyDate ? undefined : body.date);
    },
  }),

  endpoint({
    ...onAnswer,
    name: 'withdrawAnswer',
    method: 'delete',
    summary: 'Take back your answer for one date',
    query: oneDate,
    async handle(call) {
      await call.fakebook.events.withdraw(call.me, call.params.event, call.query.date);
      return showEvent(call, call.params.event, call.query.date);
    },
  }),
];
