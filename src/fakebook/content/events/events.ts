import { Forbidden, NotFound, Refusal } from '../../model/errors.ts';
import { dateOf, type EventDetails, isDateCancelled } from '../../model/event.ts';
import type { Facts } from '../../model/facts.ts';
import type { MemberId, PostId } from '../../model/ids.ts';
import type { EventPost } from '../../model/post.ts';
import { isEvent } from '../../model/post.ts';
import { canDeletePost } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import type { Upkeep } from '../../storage/upkeep.ts';
import type { Collections } from '../collections/collections.ts';
import type { Draft, Posts } from '../posts/posts.ts';
import type { PostRecords } from '../posts/records.ts';
import { Agenda } from './agenda.ts';
import { Answers, CHOICES } from './answers.ts';
import { CalendarSubscriptions } from './calendar-subscriptions.ts';
import { checkEvent, type EventForm } from './form.ts';
import type { Reminders } from './reminders.ts';
import { eventsUpkeep } from './upkeep.ts';
import type { WaitingLists } from './waiting-lists.ts';

interface Dependencies {
  posts: Posts;
  postRecords: PostRecords;
  collections: Collections;
  reminders: Reminders;
  waitingLists: WaitingLists;
}

type Revision = { event: EventDetails; notice?: Pick<Facts['event-notice'], 'kind' | 'number'> };

/** What a member would want to hear of. */
const noteworthyPartOf = ({ title, place, dates }: EventDetails): string =>
  JSON.stringify([title, place, dates]);

/** Planning and answering. An event is a post with `event`, and has that post's id, audience and comments. */
export class Events {
  readonly agenda: Agenda;
  readonly subscriptions: CalendarSubscriptions;
  readonly upkeep: Upkeep;
  constructor(
    private readonly core: Core,
    private readonly dependencies: Dependencies,
  ) {
    this.agenda = new Agenda(
      core,
      dependencies.posts.reader,
      dependencies.collections,
      new Answers(core.store),
    );
    this.subscriptions = new CalendarSubscriptions(core);
    this.upkeep = eventsUpkeep(core, dependencies);
  }

  async create(
    hostId: MemberId,
    form: EventForm & Pick<Draft, 'audience' | 'groupId' | 'submission'>,
  ): Promise<PostId> {
    const { text = '', audience, groupId, submission } = form;
    const event = await checkEvent(form);
    return (await this.dependencies.posts.publish(hostId, { text, audience, groupId, submission, event })).id;
  }

  /** Takes the whole form. Lowering the capacity takes nobody's place away. */
  edit(actorId: MemberId, id: PostId, form: EventForm): Promise<void> {
    return this.revise(actorId, id, async (post) => {
      if (post.authorId !== actorId) throw new Forbidden({ code: 'not-host' });
      const event = await checkEvent(form, post.event);
      if (form.text !== undefined && form.text !== post.text)
        await this.dependencies.posts.edit(actorId, id, { text: form.text });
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
    const { redis, keys } = this.core.store;
    const { post } = await this.dependencies.posts.reader.visible(memberId, id);
    if (!isEvent(post)) throw new NotFound();
    const choice = CHOICES.find((known) => known === typed);
    if (!choice) throw new Refusal({ code: 'bad-answer' }, 'answer');
    const date = dateOf(post.event, day);
    if (isDateCancelled(post.event, date)) throw new Refusal({ code: 'date-cancelled' });
    if (date.end <= Date.now()) throw new Refusal({ code: 'date-over' });
    await redis.sadd(keys.touchedPosts(memberId), id);
    if (!(await this.dependencies.waitingLists.set(id, date.number, memberId, choice))) throw new NotFound();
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
