import type { Store } from '../../redis/store.ts';
import { converge } from '../converge.ts';
import type { Core } from '../core.ts';
import { addToFeeds, removeFromFeeds } from '../feeds/feed-cache.ts';
import { type MemberId, type PostId, toIds } from '../ids.ts';
import type { Notifier } from '../notifications/notifier.ts';
import { ownerOf } from '../visibility.ts';
import { type Post, parsePost } from './post.ts';

interface Versions {
  current?: Post;
  /** Edited or deleted versions, which indexes may still list. */
  retired: Post[];
}

/** The timelines that list a post: its author's record, and the wall that it stands on. */
export function timelinesOf({ keys }: Store, post: Post): string[] {
  return [keys.authored(post.authorId), keys.wall(ownerOf(post), post.audience)];
}

async function readVersions(store: Store, id: PostId): Promise<Versions> {
  const [record, retired] = await Promise.all([
    store.redis.get(store.keys.post(id)),
    store.redis.lrange(store.keys.retiredVersions(id), 0, -1),
  ]);
  return { current: record ? parsePost(record) : undefined, retired: retired.map(parsePost) };
}

function convergeVersions(
  store: Store,
  id: PostId,
  apply: (versions: Versions) => Promise<unknown>,
): Promise<Versions> {
  return converge(
    () => readVersions(store, id),
    ({ current, retired }, superseded) =>
      apply({ current, retired: superseded?.current ? [...retired, superseded.current] : retired }),
  );
}

async function applyToIndexes(store: Store, id: PostId, { current, retired }: Versions): Promise<void> {
  const wanted = current ? timelinesOf(store, current) : [];
  const unwanted = retired.flatMap((post) => timelinesOf(store, post)).filter((key) => !wanted.includes(key));
  const authorId = (current ?? retired[0])?.authorId;
  await Promise.all([
    ...wanted.map((key) => store.redis.zadd(key, current?.publishedAt ?? 0, id)),
    ...unwanted.map((key) => store.redis.zrem(key, id)),
  ]);
  if (current) await addToFeeds(store, [current.authorId], current);
  else if (authorId) await removeFromFeeds(store, [authorId], id);
}

/** The members, other than its author, whose feed draws on a post's wall. */
async function followersOf({ redis, keys }: Store, post: Post): Promise<MemberId[]> {
  if (post.audience === 'me') return [];
  const friends = toIds<MemberId>(await redis.smembers(keys.friends(ownerOf(post))));
  return [...friends, ownerOf(post)].filter((id) => id !== post.authorId);
}

async function applyToFeeds(store: Store, id: PostId, { current, retired }: Versions): Promise<void> {
  if (current && current.audience !== 'me')
    return addToFeeds(store, await followersOf(store, current), current);
  const shared = retired.find((post) => post.audience !== 'me');
  if (shared) await removeFromFeeds(store, await followersOf(store, shared), id);
}

/** Brings the timelines and the author's own feed in line with a post's record. */
export async function indexPost(store: Store, id: PostId): Promise<void> {
  await convergeVersions(store, id, (versions) => applyToIndexes(store, id, versions));
}

/** All that follows from a post being written, edited or deleted. */
export async function spreadPost({ store }: Core, notifier: Notifier, id: PostId): Promise<void> {
  const { retired } = await convergeVersions(store, id, async (versions) => {
    // Timelines first: a feed that fan-out passes over is later built from them.
    await applyToIndexes(store, id, versions);
    await applyToFeeds(store, id, versions);
    const post = versions.current;
    if (!post) await notifier.retractAbout(id, () => true);
    else if (post.wallId)
      await notifier.tell([post.wallId], post, { kind: 'wall' }, post.authorId, post.publishedAt);
  });
  await Promise.all(
    retired.map((post) => store.redis.lrem(store.keys.retiredVersions(id), 1, JSON.stringify(post))),
  );
}
