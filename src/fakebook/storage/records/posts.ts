import type { MemberId, PostId } from '../../model/ids.ts';
import { toIds } from '../../model/ids.ts';
import type { EventPost, Post } from '../../model/post.ts';
import { isEvent, parsePost } from '../../model/post.ts';
import type { Store } from '../store.ts';

/** The record with no check of who asks: for jobs and upkeep. Members read through `PostReader`. */
export async function loadPost({ redis, keys }: Store, id: PostId): Promise<Post | undefined> {
  const record = await redis.get(keys.post(id));
  return record ? parsePost(record) : undefined;
}

/** Those of these posts that exist. */
export async function loadPosts(store: Store, ids: PostId[]): Promise<Post[]> {
  return (await Promise.all(ids.map((id) => loadPost(store, id)))).filter((post) => post !== undefined);
}

/** The posts where a member has ever left something: a like, a comment, a mute. */
export async function touchedBy({ redis, keys }: Store, memberId: MemberId): Promise<PostId[]> {
  return toIds(await redis.smembers(keys.touchedPosts(memberId)));
}

/** With no check of who asks: for jobs and upkeep. */
export async function loadEvent(store: Store, id: PostId): Promise<EventPost | undefined> {
  const post = await loadPost(store, id);
  return isEvent(post) ? post : undefined;
}
