import type { Store } from '../../redis/store.ts';
import { converge } from '../converge.ts';
import type { Core } from '../core.ts';
import { addToFeeds, removeFromFeeds } from '../feeds/feed-cache.ts';
import { type MemberId, type PostId, toIds } from '../ids.ts';
import type { Notifier } from '../notifications/notifier.ts';
import { idsOf } from '../photos/photo.ts';
import { ownerOf } from '../visibility.ts';
import { announcePost } from './announce.ts';
import { updateIndexes } from './indexes.ts';
import { type Post, parsePost } from './post.ts';

interface Versions {
  current?: Post;
  /** Edited or deleted versions, which indexes may still list. */
  retired: Post[];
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
  await updateIndexes(store, current ? [current] : [], retired);
  if (current) await addToFeeds(store, [current.authorId], current);
  else if (retired[0]) await removeFromFeeds(store, [retired[0].authorId], id);
}

/** The members, other than its author, whose feed draws on a post's wall. */
async function followersOf({ redis, keys }: Store, post: Post): Promise<MemberId[]> {
  if (post.audience === 'me') return [];
  const friends = toIds<MemberId>(await redis.smembers(keys.friends(ownerOf(post))));
  return [...friends, ownerOf(post)].filter((id) => id !== post.authorId);
}

async function applyToFeeds(
  { store, signals }: Core,
  id: PostId,
  { current, retired }: Versions,
): Promise<void> {
  const shared = [current, ...retired].find((post) => post && post.audience !== 'me');
  if (!shared) return;
  const followers = await followersOf(store, shared);
  if (shared !== current) return removeFromFeeds(store, followers, id);
  await addToFeeds(store, followers, current);
  await signals.send({ kind: 'feed', to: followers, postId: id });
}

/** Brings the indexes and the author's own feed in line with a post's record. */
export async function indexPost(store: Store, id: PostId): Promise<void> {
  await convergeVersions(store, id, (versions) => applyToIndexes(store, id, versions));
}

/** All that follows from a post being written, edited or deleted. */
export async function spreadPost(core: Core, notifier: Notifier, id: PostId): Promise<void> {
  const { store, darkroom, signals } = core;
  const { retired } = await convergeVersions(store, id, async (versions) => {
    // Timelines first: a feed that fan-out passes over is later built from them.
    await applyToIndexes(store, id, versions);
    await applyToFeeds(core, id, versions);
    await announcePost(notifier, id, versions.current);
  });
  if (retired.length === 0) return;
  await signals.postChanged(id);
  await notifier.quietWhereHidden(id);
  await darkroom.discard(
    { kind: 'post', id },
    retired.flatMap((post) => idsOf(post.photos)),
  );
  await Promise.all(
    retired.map((post) => store.redis.lrem(store.keys.retiredVersions(id), 1, JSON.stringify(post))),
  );
}
