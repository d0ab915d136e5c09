import type { Comment } from './comments/comment.ts';
import type { MemberId } from './ids.ts';
import type { Post } from './posts/post.ts';

export interface Viewer {
  id: MemberId;
  canSeeMember(id: MemberId): boolean;
  isFriendOf(id: MemberId): boolean;
  hasMuted(id: MemberId): boolean;
}

/** Whose profile a post stands on. Their friends are its 'friends'. */
export function ownerOf(post: Post): MemberId {
  return post.wallId ?? post.authorId;
}

/** The one rule for who sees a post, and all that hangs on it. Every read passes through it. */
export function canSee(viewer: Viewer, post: Post): boolean {
  if (!viewer.canSeeMember(post.authorId) || !viewer.canSeeMember(ownerOf(post))) return false;
  // Not its author: one who is no longer a friend must not read on in a thread on someone else's wall.
  if (viewer.id === ownerOf(post)) return true;
  switch (post.audience) {
    case 'me':
      return false;
    case 'friends':
      return viewer.isFriendOf(ownerOf(post));
    case 'members':
      return true;
  }
}

/** Of the posts that a member can see, their feed shows their own and those of friends whom they have not muted. */
export function belongsInFeed(viewer: Viewer, post: Post): boolean {
  return viewer.id === post.authorId || (viewer.isFriendOf(post.authorId) && !viewer.hasMuted(post.authorId));
}

export function canDeletePost(viewerId: MemberId, post: Post): boolean {
  return viewerId === post.authorId || viewerId === post.wallId;
}

export function canDeleteComment(viewerId: MemberId, post: Post, comment: Comment): boolean {
  return viewerId === comment.authorId || canDeletePost(viewerId, post);
}
