import { eventRefusals } from '../../wording/events.ts';
import type { Core } from '../core.ts';
import { Forbidden, NotFound, Refusal } from '../errors.ts';
import type { Collections } from '../feeds/collections.ts';
import type { Memberships } from '../groups/memberships.ts';
import type { MemberId, PostId } from '../ids.ts';
import type { Notifier } from '../notifications/notifier.ts';
import { loadPosts, touchedBy } from '../posts/post.ts';
import type { Draft, Posts } from '../posts/posts.ts';
import type { PostReader } from '../posts/reader.ts';
import type { PostRecords } from '../posts/records.ts';
import type { Task } from '../tasks.ts';
import type { Upkeep } from '../upkeep.ts';
import { canDeletePost } from '../visibility.ts';
import { Agenda } from './agenda.ts';
import { Answers, CHOICES } from './answers.ts';
import { tellGuestsOfDeletion } from './deletion.ts';
import { dateOf, type EventDetails, type EventPost, isEvent, isOff } from './event.ts';
import { checkEvent, type EventForm } from './form.ts';
import { defineNotices, type Notice } from './notices.ts';
import { Reminders } from './reminders.ts';
import { Seating } from './seating.ts';
import { Subscriptions } from './subscriptions.ts';
import { eventsUpkeep } from './upkeep.ts';

interface Parts {
  memberships: Memberships;
  posts: Posts;
  postRecords: PostRecords;
  reader: PostReader;
  collections: Collections;
  notifier: Notifier;
}

type Revision = { event: EventDetails; notice?: Pick<Notice, 'kind' | 'number'> };

/** What a member would want to hear of. */
const essenceOf = ({ title, place, dates }: EventDetails): string => JSON.stringify([title, place, dates]);

/** Planning and answering. An event is a post with `event`, and has that post's id, audience and comments. */
export class Events {
  readonly agenda: Agenda;
  readonly subscriptions: Subscriptions;
  readonly upkeep: Upkeep;
  private readonly seating: Seating;
  private readonly notices: Task<Notice>;

  constructor(
    private readonly core: Core,
    private readonly parts: Parts,
  ) {
    const { postRecords, reader, collections, notifier } = parts;
    const answers = new Answers(core.store);
    const reminders = new Reminders(core, answers, notifier);
    this.seating = new Seating(core, answers, notifier);
    this.notices = defineNotices(core, answers, notifier);
    this.agenda = new Agenda(core, reader, collections, answers);
    this.subscriptions = new Subscriptions(core);
    const follow = async (post: EventPost): Promise<void> => {
      await reminders.plan(post);
      await this.seating.review(post);
    };
    postRecords.onChange(async (post) => {
      if (isEvent(post)) await follow(post);
    });
    postRecords.onDelete(async (post) => {
      if (isEvent(post)) await tellGuestsOfDeletion(core, notifier, post);
    });
    parts.memberships.onLeave(async (memberId, groupId) => {
      for (const post of await loadPosts(core.store, await touchedBy(core.store, memberId))) {
        if (post.groupId !== groupId || !isEvent(post)) continue;
        for (const { number, memberId: guestId } of await answers.list(post.id)) {
          const isAhead = post.event.dates.some((date) => date.number === number && date.end > Date.now());
          if (guestId === memberId && isAhead) await this.seating.set(post.id, number, memberId);
        }
      }
    });
    const { seating, subscriptions } = this;
    this.upkeep = eventsUpkeep(core, { answers, seating, subscriptions, postRecords, follow });
  }

  async create(
    hostId: MemberId,
    form: EventForm & Pick<Draft, 'audience' | 'groupId' | 'submission'>,
  ): Promise<PostId> {
    const { text = '', audience, groupId, submission } = form;
    const event = await checkEvent(form);
    return (await this.parts.posts.publish(hostId, { text, audience, groupId, submission, event })).id;
  }

  /** Takes the whole form. Lowering the capacity takes nobody's place away. */
  edit(actorId: MemberId, id: PostId, form: EventForm): Promise<void> {
    return this.revise(actorId, id, async (post) => {
      if (post.authorId !== actorId) throw new Forbidden(eventRefusals.notHost);
      const event = await checkEvent(form, post.event);
      if (form.text !== undefined && form.text !== post.text)
        await this.parts.posts.edit(actorId, id, { text: form.text });
      return {
        event,
        notice: essenceOf(event) === essenceOf(post.event) ? undefined : { kind: 'eventChanged' },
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
    const { post } = await this.parts.reader.visible(memberId, id);
    if (!isEvent(post)) throw new NotFound();
    const choice = CHOICES.find((known) => known === typed);
    if (!choice) throw new Refusal(eventRefusals.badAnswer, 'answer');
    const date = dateOf(post.event, day);
    if (isOff(post.event, date)) throw new Refusal(eventRefusals.isCancelled);
    if (date.end <= Date.now()) throw new Refusal(eventRefusals.isOver);
    await redis.sadd(keys.touchedPosts(memberId), id);
    if (!(await this.seating.set(id, date.number, memberId, choice))) throw new NotFound();
  }

  /** If another write came first it starts over, so that an edit cannot undo a cancellation. */
  private async revise(
    actorId: MemberId,
    id: PostId,
    change: (post: EventPost) => Promise<Revision>,
  ): Promise<void> {
    for (let revised = false; !revised; ) {
      const { post, record, viewer } = await this.parts.reader.reviewable(actorId, id);
      if (!isEvent(post)) throw new NotFound();
      if (!canDeletePost(viewer, post)) throw new Forbidden(eventRefusals.notHost);
      const { event, notice } = await change(post);
      if (JSON.stringify(event) === JSON.stringify(post.event)) return;
      const at = Date.now();
      const stamped = { ...event, revision: (event.revision ?? 0) + 1, revisedAt: at };
      const write = () => this.parts.postRecords.replace(id, record, { ...post, event: stamped });
      revised = await (notice ? this.notices.after({ ...notice, postId: id, actorId, at }, write) : write());
    }
  }
}
