import { withinStoredAlbum } from '../../content/posts/additions.ts';
import { timelineEntries } from '../../content/posts/timelines.ts';
import { wordEntries } from '../../delivery/search/word-index.ts';
import type { PostId } from '../../model/ids.ts';
import type { Post } from '../../model/post.ts';
import { updateIndex } from '../../storage/post-index.ts';
import { loadPost } from '../../storage/records/posts.ts';
import type { Store } from '../../storage/store.ts';
import { forEachId } from '../../storage/upkeep.ts';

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
    for (const index of [timelineEntries, wordEntries]) await updateIndex(store, index, [fitted], [post]);
    if (!fitted.albumId) await withdrawFromOthers(store, post);
    // Last, so that an interrupted run finds it again.
    if (fitted !== post) await store.redis.set(store.keys.post(id), JSON.stringify(fitted));
  });
}
