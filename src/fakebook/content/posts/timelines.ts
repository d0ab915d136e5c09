import { isAnnouncement } from '../../model/announcement.ts';
import type { GroupId } from '../../model/ids.ts';
import type { Post } from '../../model/post.ts';
import { ownerOf } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import type { PostIndex } from '../../storage/post-index.ts';
import { updateIndex } from '../../storage/post-index.ts';
import type { Store } from '../../storage/store.ts';
import type { PostVersions } from './versions.ts';

/** A shelf is a timeline of one kind of post, such as those with photos. Each wall and each group has these. */
export const SHELVES = ['photos', 'albums', 'events', 'files'] as const;
export type Shelf = (typeof SHELVES)[number];

/** What is from a group's history is on its shelves and in its albums, but not among anyone's posts. */
function historyTimelinesOf({ keys }: Store, groupId: GroupId, post: Post): string[] {
  const isListed = !post.history?.isChatOnly && !post.history?.isWithheld;
  const has = { photos: post.photos, memories: post.photos, albums: post.album, files: post.files };
  const shelves = Object.entries(has).flatMap(([shelf, held]) => (held && isListed ? shelf : []));
  return [
    ...['history', ...shelves].map((shelf) => keys.groupShelf(groupId, shelf)),
    ...(post.albumId ? [keys.album(post.albumId)] : []),
  ];
}

/** The timelines that list a post: its author's, its wall or group, everyone's, their shelves, and its album. */
export function timelinesOf(store: Store, post: Post): string[] {
  const { keys } = store;
  const { authorId, groupId, audience } = post;
  if (post.isScheduled) return [keys.shelf(authorId, 'scheduled')];
  if (post.history && groupId) return historyTimelinesOf(store, groupId, post);
  function shelfKey(shelf: Shelf | 'announcements'): string {
    if (groupId) return keys.groupShelf(groupId, shelf);
    return audience === 'members' && shelf !== 'photos'
      ? keys.sharedShelf(shelf)
      : keys.shelf(ownerOf(post), `${shelf}:${audience}`);
  }
  const has = { photos: post.photos, albums: post.album, events: post.event, files: groupId && post.files };
  const albumId = post.album || post.event ? post.id : post.albumId;
  return [
    keys.authored(authorId),
    groupId ? keys.groupShelf(groupId, 'posts') : keys.wall(ownerOf(post), audience),
    ...(audience === 'members' ? [keys.sharedShelf('posts')] : []),
    ...(audience === 'members' && post.photos ? [keys.sharedShelf('photos')] : []),
    ...SHELVES.filter((shelf) => has[shelf]).map(shelfKey),
    ...(isAnnouncement(post) ? [shelfKey('announcements')] : []),
    ...(albumId && (post.photos || post.albumId) ? [keys.album(albumId)] : []),
    ...(post.formerPlace?.albumId ? [keys.album(post.formerPlace.albumId)] : []),
  ];
}

export const timelineEntries: PostIndex = (store, post) =>
  timelinesOf(store, post).map((key) => ({ key, member: String(post.id), score: post.publishedAt }));

export async function updateTimelines(
  { store }: Core,
  { id, current, trashed, retired }: PostVersions,
): Promise<void> {
  await updateIndex(store, timelineEntries, current ? [current] : [], retired);
  if (trashed) await store.redis.zadd(store.keys.trash(trashed.authorId), trashed.trashedAt, id);
  else if (retired[0]) await store.redis.zrem(store.keys.trash(retired[0].authorId), id);
  const left = retired.find(({ groupId }) => groupId !== current?.groupId)?.groupId;
  if (left) await store.redis.zrem(store.keys.groupShelf(left, 'pinned'), id);
}
