import { NotFound } from '../../model/errors.ts';
import { dateOf, type EventDate, isDateCancelled } from '../../model/event.ts';
import type { GroupId, MemberId, PostId } from '../../model/ids.ts';
import type { Person } from '../../model/person.ts';
import type { EventPost } from '../../model/post.ts';
import { isEvent } from '../../model/post.ts';
import type { Core } from '../../storage/core.ts';
import { formatCursor, type Page, parseCursor } from '../../storage/paging.ts';
import type { Answer } from '../../storage/records/answers.ts';
import { ANSWERS } from '../../storage/records/answers.ts';
import type { Collections } from '../collections/collections.ts';
import type { PostReader } from '../posts/reader.ts';
import type { PostView } from '../posts/view.ts';
import type { Answers } from './answers.ts';

const DATES_PER_PAGE = 30;
const MOST_DATES = 2000;
const MOST_NAMED = 200;

/** One date of an event, as it stands to one member. */
export interface Occurrence {
  post: EventPost;
  date: EventDate;
  isCancelled: boolean;
  answer?: Answer;
}

export interface OccurrenceView extends Occurrence {
  post: PostView & EventPost;
  isOver: boolean;
  guests: Record<Answer, { count: number; people: Person[] }>;
  /** The viewer's, from 1. It is 0 if they are not waiting. */
  placeInLine: number;
  isFull: boolean;
}

export const occurrencesOf = (post: EventPost): Occurrence[] =>
  post.event.dates.map((date) => ({ post, date, isCancelled: isDateCancelled(post.event, date) }));

/** Reading events. */
export class Agenda {
  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
    private readonly collections: Collections,
    private readonly answers: Answers,
  ) {}

  /** A day that the event does not have gives its next date: a link may be older than a change. */
  async get(viewerId: MemberId, id: PostId, day?: string): Promise<OccurrenceView> {
    const post = await this.reader.get(viewerId, id);
    if (!isEvent(post)) throw new NotFound();
    const { event } = post;
    const date = event.dates.find((one) => one.day === day) ?? dateOf(event);
    const given = await this.answers.list(id, date.number);
    const who = (wanted: Answer) =>
      given.flatMap(({ memberId, answer }) => (answer === wanted ? memberId : []));
    const named = (answer: Answer) => who(answer).slice(0, MOST_NAMED);
    const viewer = await this.core.people.around(viewerId, ANSWERS.flatMap(named));
    const guests = ANSWERS.map((answer) => [
      answer,
      { count: who(answer).length, people: viewer.persons(named(answer)) },
    ]);
    return {
      post,
      date,
      isCancelled: isDateCancelled(event, date),
      isOver: date.end <= Date.now(),
      answer: given.find(({ memberId }) => memberId === viewerId)?.answer,
      guests: Object.fromEntries(guests) as OccurrenceView['guests'],
      placeInLine: who('waiting').indexOf(viewerId) + 1,
      isFull: who('going').length >= (event.capacity ?? Infinity),
    };
  }

  /** Soonest first, paged by (start, id). */
  async upcoming(viewerId: MemberId, groupId?: GroupId, cursor?: string): Promise<Page<Occurrence>> {
    const { at, id } = parseCursor(cursor) ?? { at: 0, id: 0 };
    const rest = (await this.find(viewerId, Date.now(), Infinity, groupId)).filter(
      ({ date, post }) => (date.start - at || post.id - id) > 0,
    );
    const last = rest.length > DATES_PER_PAGE ? rest[DATES_PER_PAGE - 1] : undefined;
    return {
      items: await this.withAnswers(viewerId, rest.slice(0, DATES_PER_PAGE)),
      next: last && formatCursor({ at: last.date.start, id: last.post.id }),
    };
  }

  async between(viewerId: MemberId, from: number, until: number, groupId?: GroupId): Promise<Occurrence[]> {
    return this.withAnswers(viewerId, (await this.find(viewerId, from, until, groupId)).slice(0, MOST_DATES));
  }

  private async find(
    viewerId: MemberId,
    from: number,
    until: number,
    groupId?: GroupId,
  ): Promise<Occurrence[]> {
    return (await this.collections.events(viewerId))
      .filter(isEvent)
      .filter((post) => !groupId || post.groupId === groupId)
      .flatMap(occurrencesOf)
      .filter(({ date }) => date.end > from && date.start < until)
      .sort((a, b) => a.date.start - b.date.start || a.post.id - b.post.id);
  }

  private withAnswers(viewerId: MemberId, occurrences: Occurrence[]): Promise<Occurrence[]> {
    return Promise.all(
      occurrences.map(async (one) => ({
        ...one,
        answer: await this.answers.of(one.post.id, one.date.number, viewerId),
      })),
    );
  }
}
