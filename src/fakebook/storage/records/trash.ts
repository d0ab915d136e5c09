import { type MemberId, type PostId, toIds } from '../../model/ids.ts';
import { type Post, parsePost } from '../../model/post.ts';
import type { TrashedPost } from '../../model/trash.ts';
import type { Store } from '../store.ts';

/** A post is in place, in the trash, or neither. One command reads both keys, so a move cannot slip between. */
export async function locatePost(
  { redis, keys }: Store,
  id: PostId,
): Promise<{ current?: Post; trashed?: TrashedPost }> {
  const [current, trashed] = await redis.mget(keys.post(id), keys.trashed(id));
  return {
    current: current ? parsePost(current) : undefined,
    trashed: trashed ? (parsePost(trashed) as TrashedPost) : undefined,
  };
}

/** With no check of who asks: for jobs and upkeep. */
export async function loadEvenIfTrashed(store: Store, id: PostId): Promise<Post | undefined> {
  const { current, trashed } = await locatePost(store, id);
  return current ?? trashed;
}

/** All of a member's trash, the last deleted first. */
export async function loadTrashOf(store: Store, memberId: MemberId): Promise<TrashedPost[]> {
  const ids = toIds<PostId>(await store.redis.zrevrange(store.keys.trash(memberId), 0, -1));
  return (await Promise.all(ids.map((id) => locatePost(store, id)))).flatMap(({ trashed }) => trashed ?? []);
}
