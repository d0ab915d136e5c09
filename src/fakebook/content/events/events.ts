import { Forbidden, NotFound, Refusal } from '../../model/errors.ts';
import { ALL_DATES, dateOf, datesLeft, type EventDetails, isDateCancelled } from '../../model/event.ts';
import type { Facts } from '../../model/facts.ts';
import type { MemberId, PostId } from '../../model/ids.ts';
import type { EventPost } from '../../model/post.ts';
import { isEvent } from '../../model/post.ts';
import { canDeletePost } from '../../model/visibility.ts';
import { Profiles } from '../../people/friendships/profiles.ts';
import type { Core } from '../../storage/core.ts';
import type { Upkeep } from '../../storage/upkeep.ts';
import type { Collections } from '../collections/collections.ts';
import type { Comments } from '../comments/comments.ts';
import type { Draft, Posts } from '../posts/posts.ts';
import type { PostRecords } from '../posts/records.ts';
import { Agenda } from './agenda.ts';
import { Answers, CHOICES, type Choice } from './answers.ts';
import { CalendarSubscriptions } from './calendar-subscriptions.ts';
import { checkEvent, type EventForm } from './form.ts';
import { Guests } from './guests.ts';
import { dateOn } from './recurrence.ts';
import type { Reminders } from './reminders.ts';
import type { Series } from './series.ts';
import { eventsUpkeep } from './upkeep.ts';
import type { WaitingLists } from './waiting-lists.ts';

interface Dependencies {
  posts: Posts;
  postRecords: PostRecords;
  collections: Collections;
  comments: Comments;
  reminders: Reminders;
  series: Series;
  waitingLists: WaitingLists;
}

type Revision = { event: EventDetails; notice?: Pick<Facts['event-notice'], 'kind' | 'number'> };

/** What a member would want to hear of. An endless series gains dates by itself. */
const noteworthyPartOf = ({ title, place, schedule, dates }: EventDetails): string =>
  JSON.stringify([title, place, schedule.isEndless ? schedule : dates]);

function checkChoice(typed: string): Choice {
  const choice = CHOICES.find((known) => known === typed);
  if (!choice) throw new Refusal({ code: 'bad-answer' }, 'answer');
  return choice;
}

/** The number of a date that can still be answered. */
async function openDate(event: EventDetails, day?: string): Promise<number> {
  const date = (await dateOn(event, day)) ?? dateOf(event, day);
  if (isDateCancelled(event, date)) throw new Refusal({ code: 'date-cancelled' });
  if (date.end <= Date.now()) throw new Refusal({ code: 'date-over' });
  if (date.number === ALL_DATES) throw new Refusal({ code: 'date-far' });
  return date.number;
}

/** Planning and answering. An event is a post with `event`, and has that post's id, audience and comments. */
export class Events {
  readonly agenda: Agenda;
  readonly subscriptions: CalendarSubscriptions;
  readonly guests: Guests;
  readonly upkeep: Upkeep;
  private readonly answers: Answers;

  constructor(
    private readonly core: Core,
    private readonly dependencies: Dependencies,
  ) {
    const { posts, collections, comments } = dependencies;
    this.answers = new Answers(core.store);
    this.agenda = new Agenda(core, posts.reader, collections, this.answers);
    this.guests = new Guests(core, posts.reader, comments, this.answers, new Profiles(core));
    this.subscriptions = new CalendarSubscriptions(core);
    this.upkeep = eventsUpkeep(core, dependencies);
  }

  async create(
    hostId: MemberId,
    form: EventForm & Pick<Draft, 'audience' | 'groupId' | 'submission'>,
  ): Promise<PostId> {
    const { text = '', format, audience, groupId, submission } = form;
    const event = await checkEvent(form);
    return (
      await this.dependencies.posts.publish(hostId, { text, format, audience, groupId, submission, event })
    ).id;
  }

  /** Takes the whole form. Lowering the capacity takes nobody's place away. */
  edit(actorId: MemberId, id: PostId, form: EventForm): Promise<void> {
    return this.revise(actorId, id, async (post) => {
      if (post.authorId !== actorId) throw new Forbidden({ code: 'not-host' });
      const event = await checkEvent(form, post.event);
      if (form.text !== undefined && form.text !== post.text)
        await this.dependencies.posts.edit(actorId, id, { text: form.text, format: form.format });
      return {
        event,
        notice:
          noteworthyPartOf(event) === noteworthyPartOf(post.event) ? undefined : { kind: 'eventChanged' },
      };
    });
  }

  /** Cancels one date, or with no day the whole event, or takes that back. Answers are kept. */
  setCancelled(actorId: MemberId, id: PostId, isCancelled: boolean, day?: string): Promise<void> {
    return this.revise(actorId, id, async ({ event }) => {
      const date = day ? dateOf(event, day) : undefined;
      const flag = { isCancelled: isCancelled || undefined };
      return {
        event: date
          ? { ...event, dates: event.dates.map((one) => (one === date ? { ...one, ...flag } : one)) }
          : { ...event, ...flag },
        notice: { kind: isCancelled ? 'eventCancelled' : 'eventChanged', number: date?.number },
      };
    });
  }

  /** For the next date, unless a day is given. 'going' joins the waiting list when every place is taken. */
  async answer(memberId: MemberId, id: PostId, typed: string, day?: string): Promise<void> {
    const event = await this.visible(memberId, id);
    const choice = checkChoice(typed);
    const number = await openDate(event, day);
    const was = await this.answers.of(id, number, memberId);
    if (choice === (was === 'waiting' ? 'going' : was)) return;
    await this.record(memberId, id, number, () =>
      this.dependencies.waitingLists.set(id, number, memberId, choice),
    );
  }

  /** For every date that is still to come, and any that is added later. One date can be answered otherwise afterwards. */
  async answerAll(memberId: MemberId, id: PostId, typed: string): Promise<void> {
    const event = await this.visible(memberId, id);
    const choice = checkChoice(typed);
    await openDate(event);
    const numbers = datesLeft(event).map(({ number }) => number);
    await this.record(memberId, id, ALL_DATES, () =>
      this.dependencies.waitingLists.setAll(id, numbers, memberId, choice),
    );
  }

  /** Takes back the answer for one date. A host then counts as going again. */
  async withdraw(memberId: MemberId, id: PostId, day?: string): Promise<void> {
    const number = await openDate(await this.visible(memberId, id), day);
    await this.record(memberId, id, number, () => this.dependencies.waitingLists.set(id, number, memberId));
  }

  private async visible(memberId: MemberId, id: PostId): Promise<EventDetails> {
    const { post } = await this.dependencies.posts.reader.visible(memberId, id);
    if (!isEvent(post)) throw new NotFound();
    return post.event;
  }

  private async record(
    memberId: MemberId,
    postId: PostId,
    number: number,
    write: () => Promise<boolean>,
  ): Promise<void> {
    const { store, facts } = this.core;
    await store.redis.sadd(store.keys.touchedPosts(memberId), postId);
    if (!(await facts.state('answer-changed', { postId, memberId, number, at: Date.now() }, write)))
      throw new NotFound();
  }

  /** If another write came first it starts over, so that an edit cannot undo a cancellation. */
  private async revise(
    actorId: MemberId,
    id: PostId,
    change: (post: EventPost) => Promise<Revision>,
  ): Promise<void> {
    for (let revised = false; !revised; ) {
      const { post, record, viewer } = await this.dependencies.posts.reader.reviewable(actorId, id);
      if (!isEvent(post)) throw new NotFound();
      if (!canDeletePost(viewer, post)) throw new Forbidden({ code: 'not-host' });
      const { event, notice } = await change(post);
      if (JSON.stringify(event) === JSON.stringify(post.event)) return;
      const at = Date.now();
      const stamped = { ...event, revision: (event.revision ?? 0) + 1, revisedAt: at };
      const write = () => this.dependencies.postRecords.replace(id, record, { ...post, event: stamped });
      revised = await (notice
        ? this.core.facts.state('event-notice', { ...notice, postId: id, actorId, at }, write)
        : write());
    }
  }
}
