import { dayNumber } from '../../../platform/time/day-numbers.ts';
import { Answers } from '../../content/events/answers.ts';
import { expectedGuests } from '../../content/posts/event-guests.ts';
import type { PostVersions } from '../../content/posts/versions.ts';
import { ALL_DATES, isDateCancelled } from '../../model/event.ts';
import type { Facts } from '../../model/facts.ts';
import type { MemberId } from '../../model/ids.ts';
import { isEvent } from '../../model/post.ts';
import { canSee } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import { loadEvent, loadPost } from '../../storage/records/posts.ts';
import { Notifier } from './notifier.ts';

/** Tells of a change whoever meant to come, or might. */
export async function notifyOfEventChange(
  core: Core,
  { kind, postId, actorId, at, number }: Facts['event-notice'],
): Promise<void> {
  const { store } = core;
  const [answers, notifier] = [new Answers(store), new Notifier(core)];
  const post = await loadEvent(store, postId);
  if (!post || (post.event.revisedAt ?? 0) < at) return;
  const { event } = post;
  const dates = new Map(event.dates.map((date) => [date.number, date]));
  const date = number ? dates.get(number) : undefined;
  if (kind === 'eventCancelled' && !(date ? isDateCancelled(event, date) : event.isCancelled)) return;

  const given = await answers.list(postId, number);
  const concerned = given.flatMap((one) =>
    one.answer !== 'no' && (dates.get(one.number)?.end ?? Infinity) > at ? one.memberId : [],
  );
  const told = new Set([...concerned, post.authorId]);
  await notifier.tell([...told], post, { kind, day: date && dayNumber(date.day) }, actorId, at);

  // The answers for dates that are no more were kept until now, so that their members could be told.
  for (const answered of new Set(given.map((one) => one.number)))
    if (answered !== ALL_DATES && !dates.has(answered) && answered <= event.lastNumber)
      await answers.dropDate(postId, answered);
}

/** A deleted event's answers are kept until its guests have been told. */
export async function notifyOfDeletedEvent(core: Core, { current, retired }: PostVersions): Promise<void> {
  const { store, people } = core;
  const post = retired.at(-1);
  if (current || !isEvent(post)) return;
  const isOpenTo = async (id: MemberId) => canSee(await people.aroundPosts(id, [post]), post);
  // When it goes with its host or its group, nobody can see it, and so everyone is told.
  const hasLostItsPlace = !(await isOpenTo(post.authorId));
  for (const [guestId, day] of await expectedGuests(store, post)) {
    if (!hasLostItsPlace && !(await isOpenTo(guestId))) continue;
    const topic = { kind: 'eventDeleted', postId: post.id, day: dayNumber(day) } as const;
    await new Notifier(core).set(guestId, topic, guestId, Date.now());
  }
  await store.redis.del(store.keys.answers(post.id), store.keys.invitedGuests(post.id));
}

async function remind(
  core: Core,
  kind: 'eventReminder' | 'eventSeat',
  { postId, memberIds, day, at }: Facts['event-near' | 'seat-given'],
): Promise<void> {
  const post = await loadPost(core.store, postId);
  if (post) await new Notifier(core).remind(memberIds, post, { kind, day }, at);
}

export const remindGuests = (core: Core, fact: Facts['event-near']): Promise<void> =>
  remind(core, 'eventReminder', fact);

export const notifyOfSeat = (core: Core, fact: Facts['seat-given']): Promise<void> =>
  remind(core, 'eventSeat', fact);
