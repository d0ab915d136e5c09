import { randomUUID } from 'node:crypto';
import { fromLua, type LuaList, script } from '../../../platform/redis/script.ts';
import { type MemberId, type PostId, toIds } from '../../model/ids.ts';
import type { Post } from '../../model/post.ts';
import { joinedGroupIds } from '../../storage/records/groups.ts';
import type { Store } from '../../storage/store.ts';
import { type Entry, newestFirst, readTimelines } from '../../storage/timelines.ts';

const updateFeedScript = script<false>('fakebook/delivery/feeds/update-feed.lua');
const finishFeedScript = script<boolean>('fakebook/delivery/feeds/finish-feed.lua');
const readFeedScript = script<[floor: string, idsAndScores: LuaList<string>] | false>(
  'fakebook/delivery/feeds/read-feed.lua',
);

/** Up to 128 entries, Redis keeps a sorted set in a sixth of the memory. */
export const FEED_CAP = 120;

/** A feed is kept this long after it is built, so members who stay away cost neither memory nor fan-out. */
const KEPT_SECONDS = 14 * 24 * 60 * 60;

/** A feed's floor is the time after which it lacks no post. This is that of one with its member's whole history. */
const NO_FLOOR = -1;

/** Redis walks a compact set from its start, so a new post is added in a quarter of the time if it comes first. */
const scoreOf = (at: number): number => -at;
const timeOf = (score: string | undefined): number => -Number(score);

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
  const args = [FEED_CAP, scoreOf(post.publishedAt), post.id];
  await store.runOver(updateFeedScript, memberIds.map(store.keys.feed), args);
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
  await store.atomically((multi) => multi.zadd(feed, scoreOf(NO_FLOOR), ticket).expire(feed, KEPT_SECONDS));
  const entries = await readTimelines(store, await feedSources(store, memberId), undefined, FEED_CAP);
  const floor = entries[FEED_CAP - 1]?.at ?? NO_FLOOR;
  const posts = entries.slice(0, FEED_CAP - 1).flatMap(({ at, id }) => [scoreOf(at), id]);
  await store.run(finishFeedScript, { keys: [feed], args: [ticket, scoreOf(floor), KEPT_SECONDS, ...posts] });
}

/** The next entries that a feed holds, and the time after which it lacks none. Undefined if it is not being kept. */
export async function readHeld(
  store: Store,
  memberId: MemberId,
  after: Entry | undefined,
  count: number,
): Promise<{ entries: Entry[]; floor: number } | undefined> {
  const call = { keys: [store.keys.feed(memberId)], args: [after ? scoreOf(after.at) : '-inf', count] };
  const reply = await store.run(readFeedScript, call);
  if (!reply) return undefined;
  const held = fromLua(reply[1]);
  const entries: Entry[] = [];
  for (let index = 0; index < held.length; index += 2) {
    const entry = { id: Number(held[index]), at: timeOf(held[index + 1]) };
    // The floor and the tickets have no number.
    if (entry.id && (!after || newestFirst(entry, after) > 0)) entries.push(entry);
  }
  return { entries: entries.sort(newestFirst).slice(0, count), floor: timeOf(reply[0]) };
}

/** The next entries of a feed; 'unbuilt' if it is not being kept, 'past the cap' if they lie beyond what it holds. */
export async function readCachedFeed(
  store: Store,
  memberId: MemberId,
  after: Entry | undefined,
  count: number,
): Promise<Entry[] | 'unbuilt' | 'past the cap'> {
  const held = await readHeld(store, memberId, after, count);
  if (!held) return 'unbuilt';
  const { entries, floor } = held;
  const isWhole = floor === NO_FLOOR || (entries[count - 1]?.at ?? NO_FLOOR) > floor;
  return isWhole ? entries : 'past the cap';
}
