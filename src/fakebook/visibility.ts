import type { Comment } from './comments/comment.ts';
import { type GroupRef, isRole, isStaff } from './groups/group.ts';
import type { GroupId, MemberId, PostId } from './ids.ts';
import { withinAlbum } from './posts/additions.ts';
import type { Post } from './posts/post.ts';

export interface Viewer {
  id: MemberId;
  canSeeMember(id: MemberId): boolean;
  canSeeMemberIn(groupId: GroupId | undefined, id: MemberId): boolean;
  isFriendOf(id: MemberId): boolean;
  hasMuted(id: MemberId): boolean;
  group(id: GroupId | undefined): GroupRef | undefined;
  /** An album or an event that a post adds to, unless it has been deleted. */
  album(id: PostId | undefined): Post | undefined;
}

/** Whose profile a post stands on. Their friends are its 'friends'. */
export function ownerOf(post: Post): MemberId {
  return post.wallId ?? post.authorId;
}

/** A post as its album now allows it to be. A job writes that into its record, but no reading waits for the job. */
export const asPlaced = (viewer: Viewer, post: Post): Post => withinAlbum(post, viewer.album(post.albumId));

/** The one rule for who sees a post, and all that hangs on it. Every read passes through it. */
export function canSee(viewer: Viewer, stored: Post): boolean {
  const post = asPlaced(viewer, stored);
  if (post.isScheduled) return viewer.id === post.authorId;
  if (!viewer.canSeeMember(post.authorId) || !viewer.canSeeMember(ownerOf(post))) return false;
  // An author has no right of their own: one who left a group, or a friend, must not read on in the thread.
  switch (post.audience) {
    case 'me':
      return viewer.id === ownerOf(post);
    case 'friends':
      return viewer.id === ownerOf(post) || viewer.isFriendOf(ownerOf(post));
    case 'group':
      return isRole(viewer.group(post.groupId)?.standing);
    case 'members':
      return true;
  }
}

/** Those who run a group may also read, report and delete what a block would hide there, but not answer it. */
export function canReview(viewer: Viewer, stored: Post): boolean {
  if (canSee(viewer, stored)) return true;
  const { isScheduled, groupId, authorId } = asPlaced(viewer, stored);
  return !isScheduled && isStaff(viewer.group(groupId)?.standing) && viewer.canSeeMemberIn(groupId, authorId);
}

/** Of the posts that a member can see, their feed shows their own, and their friends' and groups' unless muted. */
export function belongsInFeed(viewer: Viewer, post: Post): boolean {
  if (post.isScheduled || !viewer.canSeeMember(post.authorId) || viewer.hasMuted(post.authorId)) return false;
  return viewer.id === post.authorId || viewer.isFriendOf(post.authorId) || post.audience === 'group';
}

export function canDeletePost(viewer: Viewer, post: Post): boolean {
  return (
    [post.authorId, post.wallId, post.albumOwnerId].includes(viewer.id) ||
    isStaff(viewer.group(post.groupId)?.standing)
  );
}

export function canDeleteComment(viewer: Viewer, post: Post, comment: Comment): boolean {
  return viewer.id === comment.authorId || canDeletePost(viewer, post);
}
