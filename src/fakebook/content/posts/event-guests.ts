import { DAY } from '../../../platform/time/units.ts';
import { datesAhead } from '../../model/event.ts';
import type { MemberId } from '../../model/ids.ts';
import type { EventPost } from '../../model/post.ts';
import { loadAnswers } from '../../storage/records/answers.ts';
import type { Store } from '../../storage/store.ts';

// What deleting an event needs to know. It is here because `events` builds on `posts`, which may not import it.

const TITLE_KEPT_MS = 30 * DAY;

/** Those who mean to come to a date ahead, or might, each with the first such day. */
export async function expectedGuests(store: Store, post: EventPost): Promise<Map<MemberId, string>> {
  const days = new Map(datesAhead(post.event).map(({ number, day }) => [number, day]));
  const guests = new Map<MemberId, string>();
  for (const { memberId, number, answer } of await loadAnswers(store, post.id)) {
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
