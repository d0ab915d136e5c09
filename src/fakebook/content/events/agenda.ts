import { NotFound } from '../../model/errors.ts';
import { ALL_DATES, dateOf, type EventDate, isDateCancelled } from '../../model/event.ts';
import type { GroupId, MemberId, PostId } from '../../model/ids.ts';
import type { Person } from '../../model/person.ts';
import type { EventPost } from '../../model/post.ts';
import { isEvent } from '../../model/post.ts';
import type { Core } from '../../storage/core.ts';
import { formatCursor, type Page, parseCursor } from '../../storage/paging.ts';
import type { Answer } from '../../storage/records/answers.ts';
import { ANSWERS, loadInvited, withHost } from '../../storage/records/answers.ts';
import type { Collections } from '../collections/collections.ts';
import type { PostReader } from '../posts/reader.ts';
import type { PostView } from '../posts/view.ts';
import type { Answers } from './answers.ts';
import { dateOn, farDates } from './recurrence.ts';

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
  /** In an endless series, too far off to be answered or cancelled on its own. */
  isFar: boolean;
  answerForAll?: Answer;
  isInvited: boolean;
  guests: Record<Answer, { count: number; people: Person[] }>;
  /** Those invited who have not answered. Only the host is told. */
  yetToAnswer: Person[];
  placesTaken: number;
  /** The viewer's, from 1. It is 0 if they are not waiting. */
  placeInLine: number;
  isFull: boolean;
}

const occurrenceOf = (post: EventPost, date: EventDate): Occurrence => ({
  post,
  date,
  isCancelled: isDateCancelled(post.event, date),
});

export const occurrencesOf = (post: EventPost): Occurrence[] =>
  post.event.dates.map((date) => occurrenceOf(post, date));

const bySoonest = (a: Occurrence, b: Occurrence): number =>
  a.date.start - b.date.start || a.post.id - b.post.id;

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
    const date = (await dateOn(event, day)) ?? dateOf(event);
    const [stored, answerForAll, invited] = await Promise.all([
      this.answers.list(id, date.number),
      this.answers.of(id, ALL_DATES, viewerId),
      loadInvited(this.core.store, id),
    ]);
    const given = withHost(stored, post.authorId, date.number);
    const who = (wanted: Answer) =>
      given.flatMap(({ memberId, answer }) => (answer === wanted ? memberId : []));
    const named = (answer: Answer) => who(answer).slice(0, MOST_NAMED);
    const answered = new Set(given.map(({ memberId }) => memberId));
    const silent = post.canEdit
      ? invited.filter((guestId) => !answered.has(guestId)).slice(0, MOST_NAMED)
      : [];
    const viewer = await this.core.people.around(viewerId, [...ANSWERS.flatMap(named), ...silent]);
    const guests = ANSWERS.map((answer) => [
      answer,
      { count: who(answer).length, people: viewer.persons(named(answer)) },
    ]);
    const placesTaken = stored.filter(({ answer }) => answer === 'going').length;
    return {
      ...occurrenceOf(post, date),
      post,
      isOver: date.end <= Date.now(),
      isFar: date.number === ALL_DATES,
      answer: given.find(({ memberId }) => memberId === viewerId)?.answer,
      answerForAll,
      isInvited: invited.includes(viewerId),
      guests: Object.fromEntries(guests) as OccurrenceView['guests'],
      yetToAnswer: viewer.persons(silent),
      placeInLine: who('waiting').indexOf(viewerId) + 1,
      placesTaken,
      isFull: placesTaken >= (event.capacity ?? Infinity),
    };
  }

  /** Every date to come, soonest first. */
  async upcoming(viewerId: MemberId, groupId?: GroupId, cursor?: string): Promise<Page<Occurrence>> {
    return this.page(viewerId, await this.find(viewerId, Date.now(), Infinity, groupId), cursor);
  }

  /** The same with each event once, at its next date. */
  async nextOfEach(viewerId: MemberId, groupId?: GroupId, cursor?: string): Promise<Page<Occurrence>> {
    const next = (await this.events(viewerId, groupId)).map((post) => occurrenceOf(post, dateOf(post.event)));
    return this.page(viewerId, next.filter(({ date }) => date.end > Date.now()).sort(bySoonest), cursor);
  }

  async between(viewerId: MemberId, from: number, until: number, groupId?: GroupId): Promise<Occurrence[]> {
    return this.withAnswers(viewerId, (await this.find(viewerId, from, until, groupId)).slice(0, MOST_DATES));
  }

  /** Paged by (start, id). */
  private async page(viewerId: MemberId, all: Occurrence[], cursor?: string): Promise<Page<Occurrence>> {
    const { at, id } = parseCursor(cursor) ?? { at: 0, id: 0 };
    const rest = all.filter(({ date, post }) => (date.start - at || post.id - id) > 0);
    const last = rest.length > DATES_PER_PAGE ? rest[DATES_PER_PAGE - 1] : undefined;
    return {
      items: await this.withAnswers(viewerId, rest.slice(0, DATES_PER_PAGE)),
      next: last && formatCursor({ at: last.date.start, id: last.post.id }),
    };
  }

  private async events(viewerId: MemberId, groupId?: GroupId): Promise<EventPost[]> {
    return (await this.collections.events(viewerId))
      .filter(isEvent)
      .filter((post) => !groupId || post.groupId === groupId);
  }

  private async find(
    viewerId: MemberId,
    from: number,
    until: number,
    groupId?: GroupId,
  ): Promise<Occurrence[]> {
    const found = (await this.events(viewerId, groupId)).map(async (post) =>
      [...post.event.dates, ...(await farDates(post.event, from, until))].map((date) =>
        occurrenceOf(post, date),
      ),
    );
    return (await Promise.all(found))
      .flat()
      .filter(({ date }) => date.end > from && date.start < until)
      .sort(bySoonest);
  }

  private withAnswers(viewerId: MemberId, occurrences: Occurrence[]): Promise<Occurrence[]> {
    return Promise.all(
      occurrences.map(async (one) => {
        const answer = await this.answers.of(one.post.id, one.date.number, viewerId);
        return { ...one, answer: answer ?? (one.post.authorId === viewerId ? 'going' : undefined) };
      }),
    );
  }
}
