import { withinAlbum } from './album.ts';
import type { Comment } from './comment.ts';
import { isRole, isStaff } from './group.ts';
import type { GroupId, MemberId } from './ids.ts';
import type { Post } from './post.ts';
import type { Viewer } from './viewer.ts';

/** Whose profile a post stands on. Their friends are its 'friends'. */
export function ownerOf(post: Post): MemberId {
  return post.wallId ?? post.authorId;
}

/** A post as its album now allows it to be. A job writes that into its record, but no reading waits for the job. */
export const asPlaced = (viewer: Viewer, post: Post): Post => withinAlbum(post, viewer.album(post.albumId));

/** A group's history is everyone's words, so a block of its importer hides none of it, not even from the one blocked. */
export const canSeeHistory = (viewer: Viewer, groupId: GroupId | undefined, importerId: MemberId): boolean =>
  isRole(viewer.group(groupId)?.standing) && viewer.isActive(importerId);

/** The one rule for who sees a post, and all that hangs on it. Every read passes through it. */
export function canSee(viewer: Viewer, stored: Post): boolean {
  const post = asPlaced(viewer, stored);
  if (post.isScheduled) return viewer.id === post.authorId;
  if (post.history) return !post.history.isWithheld && canSeeHistory(viewer, post.groupId, post.authorId);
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
  if (stored.history) return false;
  const { isScheduled, groupId, authorId } = asPlaced(viewer, stored);
  return !isScheduled && isStaff(viewer.group(groupId)?.standing) && viewer.canSeeMemberIn(groupId, authorId);
}

const isWanted = (viewer: Viewer, post: Post): boolean =>
  !post.isScheduled && !post.history && viewer.canSeeMember(post.authorId) && !viewer.hasMuted(post.authorId);

/** Of the posts that a member can see, their feed shows their own, and their friends' and groups' unless muted. */
export function belongsInFeed(viewer: Viewer, post: Post): boolean {
  if (!isWanted(viewer, post)) return false;
  return viewer.id === post.authorId || viewer.isFriendOf(post.authorId) || post.audience === 'group';
}

export const belongsInEveryone = (viewer: Viewer, post: Post): boolean =>
  post.audience === 'members' && isWanted(viewer, post);

export const belongsInFamilyFeed = (viewer: Viewer, post: Post): boolean =>
  belongsInFeed(viewer, post) || belongsInEveryone(viewer, post);

export function canDeletePost(viewer: Viewer, post: Post): boolean {
  return (
    [post.authorId, post.wallId, post.albumOwnerId].includes(viewer.id) ||
    isStaff(viewer.group(post.groupId)?.standing)
  );
}

/** An event skips the trash: its guests are told that it is off. So does what is from a group's history. */
export const canTrash = (memberId: MemberId | undefined, post: Post): boolean =>
  post.authorId === memberId && !post.event && !post.history;

export function canDeleteComment(viewer: Viewer, post: Post, comment: Comment): boolean {
  return viewer.id === comment.authorId || canDeletePost(viewer, post);
}
