import type { MemberId } from './ids.ts';
import type { Post } from './post.ts';

const WIDTHS = { me: 0, friends: 1, group: 1, members: 2 };

/** A post that has lost its place: it is kept for its author alone. */
export const keptPrivate = (post: Post): Post => ({
  ...post,
  audience: 'me',
  groupId: undefined,
  wallId: undefined,
  albumId: undefined,
  albumOwnerId: undefined,
  leftPlaceAt: post.groupId || post.wallId ? Date.now() : post.leftPlaceAt,
});

/** An addition whose album is in the trash is private too, but remembers where it was. */
export function setAside(post: Post): Post {
  const { audience, wallId, groupId, albumId, albumOwnerId, leftPlaceAt } = post;
  return {
    ...keptPrivate(post),
    formerPlace: { audience, wallId, groupId, albumId, albumOwnerId, leftPlaceAt },
  };
}

/** What others wrote or liked in a group or on a wall was for that audience, and does not follow the post out. */
export const isLeftBehind = (post: Post, memberId: MemberId, at: number): boolean =>
  memberId !== post.authorId && at <= (post.leftPlaceAt ?? -1);

/**
 * What is added to an album or an event neither outlasts it there, nor reaches more people than it does.
 * Returns the same post if it is in order.
 */
export function withinAlbum(post: Post, album: Post | undefined): Post {
  if (!post.albumId) return post;
  if (!album && post.history) return { ...post, albumId: undefined, albumOwnerId: undefined };
  if (!album) return keptPrivate(post);
  if (WIDTHS[post.audience] <= WIDTHS[album.audience]) return post;
  if (post.authorId !== album.authorId) return keptPrivate(post);
  const { albumId, albumOwnerId } = post;
  return post.groupId
    ? { ...keptPrivate(post), albumId, albumOwnerId }
    : { ...post, audience: album.audience };
}
