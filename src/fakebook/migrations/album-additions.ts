import type { Store } from '../../redis/store.ts';
import type { PostId } from '../ids.ts';
import { withinStoredAlbum } from '../posts/additions.ts';
import { updateIndexes } from '../posts/indexes.ts';
import { loadPost, type Post } from '../posts/post.ts';
import { forEachId } from '../upkeep.ts';

async function withdrawFromOthers({ redis, keys }: Store, { id, authorId, groupId }: Post): Promise<void> {
  if (groupId) await redis.zrem(keys.groupShelf(groupId, 'pinned'), id);
  for (const entry of await redis.smembers(keys.notified(id))) {
    const [memberId, topic = ''] = entry.split(' ');
    if (Number(memberId) !== authorId) await redis.zrem(keys.unreadNotifications(Number(memberId)), topic);
  }
}

/** In format 2, additions outlasted their album, and one that had lost its photos was not listed in it. */
export function fitAdditionsToAlbums(store: Store): Promise<void> {
  return forEachId<PostId>(store, store.keys.nextPostId, async (id) => {
    const post = await loadPost(store, id);
    if (!post?.albumId) return;
    const fitted = await withinStoredAlbum(store, post);
    await updateIndexes(store, [fitted], [post]);
    if (!fitted.albumId) await withdrawFromOthers(store, post);
    // Last, so that an interrupted run finds it again.
    if (fitted !== post) await store.redis.set(store.keys.post(id), JSON.stringify(fitted));
  });
}
