import { withinAlbum } from '../../model/album.ts';
import { type PostId, toIds } from '../../model/ids.ts';
import type { Post } from '../../model/post.ts';
import type { Core } from '../../storage/core.ts';
import { loadPost, loadPosts } from '../../storage/records/posts.ts';
import type { Store } from '../../storage/store.ts';
import { PostRecords } from './records.ts';
import type { PostVersions } from './versions.ts';

// An addition is a post that adds photos to an album or an event.

/** `withinAlbum`, with the post's album as it is now stored. */
export async function withinStoredAlbum(store: Store, post: Post): Promise<Post> {
  return withinAlbum(post, post.albumId && (await loadPost(store, post.albumId)));
}

export async function loadAdditions(store: Store, albumId: PostId): Promise<Post[]> {
  const ids = toIds<PostId>(await store.redis.zrange(store.keys.album(albumId), '0', '-1'));
  return (await loadPosts(store, ids)).filter((post) => post.albumId === albumId);
}

/** Writes down what has become of posts whose album has gone, or is now for fewer people. */
export async function fitToAlbum(core: Core, { id, current, retired }: PostVersions): Promise<void> {
  const { store } = core;
  const hasAlbumChanged = retired.some(
    ({ album, event, audience }) => (album || event) && audience !== current?.audience,
  );
  const additions = hasAlbumChanged ? await loadAdditions(store, id) : [];
  // This one may have been added just as its album went.
  for (const addition of current?.albumId ? [current] : additions)
    await new PostRecords(core).revise(addition.id, (post) => withinStoredAlbum(store, post));
}
