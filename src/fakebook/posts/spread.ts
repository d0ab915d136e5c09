import type { Store } from '../../redis/store.ts';
import { converge } from '../converge.ts';
import type { Core } from '../core.ts';
import { addToFeeds, removeFromFeeds } from '../feeds/feed-cache.ts';
import { groupMemberIds } from '../groups/group.ts';
import { type MemberId, type PostId, toIds } from '../ids.ts';
import type { Notifier } from '../notifications/notifier.ts';
import { idsOf } from '../photos/photo.ts';
import { ownerOf } from '../visibility.ts';
import { announcePost } from './announce.ts';
import { updateIndexes } from './indexes.ts';
import { type Post, parsePost } from './post.ts';

export interface Versions {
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
  const left = retired.find(({ groupId }) => groupId !== current?.groupId)?.groupId;
  if (left) await store.redis.zrem(store.keys.groupShelf(left, 'pinned'), id);
  if (current?.isScheduled) return;
  if (current) return addToFeeds(store, [current.authorId], current);
  const [gone] = retired;
  if (gone) await removeFromFeeds(store, [gone.authorId], id);
}

/** The members, other than its author, whose feed draws on a post's wall or group. */
async function followersOf(store: Store, post: Post): Promise<MemberId[]> {
  const { redis, keys } = store;
  if (post.groupId) return (await groupMemberIds(store, post.groupId)).filter((id) => id !== post.authorId);
  const friends = toIds<MemberId>(await redis.smembers(keys.friends(ownerOf(post))));
  return [...friends, ownerOf(post)].filter((id) => id !== post.authorId);
}

async function applyToFeeds(
  { store, signals }: Core,
  id: PostId,
  { current, retired }: Versions,
): Promise<void> {
  const shared = [current, ...retired].find((post) => post && post.audience !== 'me' && !post.isScheduled);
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

/** All that follows from a post being written, edited or deleted. `onRetired` is the last to see its old versions. */
export async function spreadPost(
  core: Core,
  notifier: Notifier,
  id: PostId,
  onRetired: (versions: Versions) => Promise<void>,
): Promise<Post | undefined> {
  const { store, darkroom, signals } = core;
  const { current, retired } = await convergeVersions(store, id, async (versions) => {
    // Timelines first: a feed that fan-out passes over is later built from them.
    await applyToIndexes(store, id, versions);
    await applyToFeeds(core, id, versions);
    await announcePost(store, notifier, id, versions.current);
  });
  if (retired.length === 0) return current;
  await onRetired({ current, retired });
  await signals.postChanged(id);
  await notifier.quietWhereHidden(id);
  await darkroom.discard(
    { kind: 'post', id },
    retired.flatMap((post) => idsOf(post.photos)),
  );
  await Promise.all(
    retired.map((post) => store.redis.lrem(store.keys.retiredVersions(id), 1, JSON.stringify(post))),
  );
  return current;
}
