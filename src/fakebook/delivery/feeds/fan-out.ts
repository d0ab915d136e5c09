import type { PostVersions } from '../../content/posts/versions.ts';
import type { Facts } from '../../model/facts.ts';
import { type MemberId, toIds } from '../../model/ids.ts';
import type { Post } from '../../model/post.ts';
import { ownerOf } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import { groupMemberIds } from '../../storage/records/groups.ts';
import { allMemberIds } from '../../storage/records/members.ts';
import type { Store } from '../../storage/store.ts';
import { addToFeeds, dropFeed, removeFromFeeds } from './feed-cache.ts';

/** The members, other than its author, whose feed draws on a post's wall or group. */
async function followersOf(store: Store, post: Post): Promise<MemberId[]> {
  const { redis, keys } = store;
  if (post.groupId) return (await groupMemberIds(store, post.groupId)).filter((id) => id !== post.authorId);
  const friends = toIds<MemberId>(await redis.smembers(keys.friends(ownerOf(post))));
  return [...friends, ownerOf(post)].filter((id) => id !== post.authorId);
}

export async function updateAuthorsFeed(
  { store }: Core,
  { id, current, retired: [gone] }: PostVersions,
): Promise<void> {
  if (current?.isScheduled || current?.history) return;
  if (current) await addToFeeds(store, [current.authorId], current);
  else if (gone) await removeFromFeeds(store, [gone.authorId], id);
}

/** Puts a post into its followers' feeds, or takes it out, and lets their open pages know. */
export async function fanOut(
  { store, signals, network }: Core,
  { id, current, retired }: PostVersions,
): Promise<void> {
  const shared = [current, ...retired].find((post) => post && post.audience !== 'me' && !post.isScheduled);
  if (!shared || shared.history) return;
  const followers = await followersOf(store, shared);
  if (shared !== current) return removeFromFeeds(store, followers, id);
  await addToFeeds(store, followers, current);
  const isForAll = current.audience === 'members' && (await network.isFamily());
  const readers = isForAll ? await allMemberIds(store) : followers;
  await signals.send({
    kind: 'feed',
    to: readers.filter((reader) => reader !== current.authorId),
    postId: id,
  });
}

export async function dropBothFeeds(
  { store }: Core,
  { actorId, otherId }: Facts['friendship-changed'],
): Promise<void> {
  await Promise.all([dropFeed(store, actorId), dropFeed(store, otherId)]);
}

export function dropMembersFeed({ store }: Core, { memberId }: Facts['membership-changed']): Promise<void> {
  return dropFeed(store, memberId);
}
