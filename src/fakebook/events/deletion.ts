import type { Store } from '../../redis/store.ts';
import { dayNumber } from '../../time/day-numbers.ts';
import { DAY } from '../../time/units.ts';
import type { Core } from '../core.ts';
import type { MemberId } from '../ids.ts';
import type { Notifier } from '../notifications/notifier.ts';
import { canSee } from '../visibility.ts';
import { Answers } from './answers.ts';
import { datesAhead, type EventPost } from './event.ts';

const TITLE_KEPT_MS = 30 * DAY;

/** Those who mean to come to a date ahead, or might, each with the first such day. */
export async function expectedGuests(store: Store, post: EventPost): Promise<Map<MemberId, string>> {
  const days = new Map(datesAhead(post.event).map(({ number, day }) => [number, day]));
  const guests = new Map<MemberId, string>();
  for (const { memberId, number, answer } of await new Answers(store).list(post.id)) {
    const day = days.get(number);
    if (!day || answer === 'no' || memberId === post.authorId) continue;
    if (day < (guests.get(memberId) ?? 'never')) guests.set(memberId, day);
  }
  return guests;
}

/** Lets the guests' notice name an event that its own host deletes. One removed by moderation stays unnamed. */
export async function keepTitleForGuests(store: Store, post: EventPost): Promise<void> {
  const { redis, keys } = store;
  if ((await expectedGuests(store, post)).size === 0) return;
  await redis.sadd(keys.touchedPosts(post.authorId), post.id);
  await redis.set(keys.deletedTitle(post.id), post.event.title, 'PX', TITLE_KEPT_MS);
}

/** A deleted event's answers are kept until its guests have been told. */
export async function tellGuestsOfDeletion(
  { store, people }: Core,
  notifier: Notifier,
  post: EventPost,
): Promise<void> {
  const isOpenTo = async (id: MemberId) => canSee(await people.aroundPosts(id, [post]), post);
  // When it goes with its host or its group, nobody can see it, and so everyone is told.
  const hasLostItsPlace = !(await isOpenTo(post.authorId));
  for (const [guestId, day] of await expectedGuests(store, post)) {
    if (!hasLostItsPlace && !(await isOpenTo(guestId))) continue;
    const topic = { kind: 'eventDeleted', postId: post.id, day: dayNumber(day) } as const;
    await notifier.set(guestId, topic, guestId, Date.now());
  }
  await store.redis.del(store.keys.answers(post.id));
}
