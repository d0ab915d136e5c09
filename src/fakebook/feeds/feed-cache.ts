import { randomUUID } from 'node:crypto';
import { script } from '../../redis/script.ts';
import type { Store } from '../../redis/store.ts';
import { joinedGroupIds } from '../groups/group.ts';
import { type MemberId, type PostId, toIds } from '../ids.ts';
import type { Post } from '../posts/post.ts';
import { type Entry, readTimelines } from '../timelines.ts';

const updateFeedScript = script<boolean>('update-feed');
const finishFeedScript = script<boolean>('finish-feed');

/** Up to 128 entries, Redis keeps a sorted set in a sixth of the memory. */
export const FEED_CAP = 120;

/** A feed is kept this long after it is built, so members who stay away cost neither memory nor fan-out. */
const KEPT_SECONDS = 14 * 24 * 60 * 60;

/** The floor of a feed that holds its member's whole history. */
const NO_FLOOR = -1;

/** The timelines that a member's feed is a cache of. */
export async function feedSources(store: Store, memberId: MemberId): Promise<string[]> {
  const { redis, keys } = store;
  const [friends, groups] = await Promise.all([
    redis.smembers(keys.friends(memberId)).then(toIds),
    joinedGroupIds(store, memberId),
  ]);
  const walls = friends.flatMap((id) => [keys.wall(id, 'friends'), keys.wall(id, 'members')]);
  return [
    keys.authored(memberId),
    keys.wall(memberId, 'friends'),
    ...walls,
    ...groups.map((id) => keys.groupShelf(id, 'posts')),
  ];
}

export async function addToFeeds(store: Store, memberIds: MemberId[], post: Post): Promise<void> {
  const args = [FEED_CAP, post.publishedAt, post.id];
  await store.runEach(
    updateFeedScript,
    memberIds.map((id) => ({ keys: [store.keys.feed(id)], args })),
  );
}

export async function removeFromFeeds(
  { redis, keys }: Store,
  memberIds: MemberId[],
  postId: PostId,
): Promise<void> {
  await Promise.all(memberIds.map((id) => redis.zrem(keys.feed(id), postId)));
}

/** For when a feed's sources have changed. The next reading builds it again. */
export async function dropFeed({ redis, keys }: Store, memberId: MemberId): Promise<void> {
  await redis.del(keys.feed(memberId));
}

/** The ticket makes the feed exist before its sources are read, so a post made meanwhile is fanned out to it. */
export async function buildFeed(store: Store, memberId: MemberId): Promise<void> {
  const feed = store.keys.feed(memberId);
  const ticket = `building:${randomUUID()}`;
  await store.atomically((multi) => multi.zadd(feed, NO_FLOOR, ticket).expire(feed, KEPT_SECONDS));
  const entries = await readTimelines(store, await feedSources(store, memberId), undefined, FEED_CAP);
  const floor = entries[FEED_CAP - 1]?.at ?? NO_FLOOR;
  const posts = entries.slice(0, FEED_CAP - 1).flatMap(({ at, id }) => [at, id]);
  await store.run(finishFeedScript, { keys: [feed], args: [ticket, floor, KEPT_SECONDS, ...posts] });
}

/** The next entries of a feed; 'unbuilt' if it is not being kept, 'past the cap' if they lie beyond what it holds. */
export async function readCachedFeed(
  store: Store,
  memberId: MemberId,
  after: Entry | undefined,
  count: number,
): Promise<Entry[] | 'unbuilt' | 'past the cap'> {
  const feed = store.keys.feed(memberId);
  // Read on both sides of the entries: a feed that was dropped or built in between must not pass as whole.
  const [floorBefore, entries, floor] = await Promise.all([
    store.redis.zscore(feed, 'floor'),
    readTimelines(store, [feed], after, count),
    store.redis.zscore(feed, 'floor'),
  ]);
  if (floorBefore === null || floor === null) return 'unbuilt';
  const isWhole = Number(floor) === NO_FLOOR || (entries[count - 1]?.at ?? NO_FLOOR) > Number(floor);
  return isWhole ? entries : 'past the cap';
}
