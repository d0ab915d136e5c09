import type { Store } from '../../redis/store.ts';
import { type PostId, toIds } from '../ids.ts';
import { loadPost, loadPosts, type Post } from './post.ts';

const WIDTHS = { me: 0, friends: 1, group: 1, members: 2 };

/** A post that has lost its place: it is kept for its author alone. */
export const keptPrivate = (post: Post): Post => ({
  ...post,
  audience: 'me',
  groupId: undefined,
  wallId: undefined,
  albumId: undefined,
  albumOwnerId: undefined,
});

/**
 * What is added to an album or an event neither outlasts it there, nor reaches more people than it does.
 * Returns the same post if it is in order.
 */
export function withinAlbum(post: Post, album: Post | undefined): Post {
  if (!post.albumId) return post;
  if (!album) return keptPrivate(post);
  if (WIDTHS[post.audience] <= WIDTHS[album.audience]) return post;
  return post.authorId === album.authorId ? { ...post, audience: album.audience } : keptPrivate(post);
}

/** The same, with its album as it is now stored. */
export async function withinStoredAlbum(store: Store, post: Post): Promise<Post> {
  return withinAlbum(post, post.albumId && (await loadPost(store, post.albumId)));
}

export async function loadAdditions(store: Store, albumId: PostId): Promise<Post[]> {
  const ids = toIds<PostId>(await store.redis.zrange(store.keys.album(albumId), '0', '-1'));
  return (await loadPosts(store, ids)).filter((post) => post.albumId === albumId);
}
