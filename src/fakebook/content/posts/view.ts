import { isLeftBehind } from '../../model/album.ts';
import type { Comment } from '../../model/comment.ts';
import { type GroupRef, isStaff } from '../../model/group.ts';
import type { CommentId, MemberId } from '../../model/ids.ts';
import { labelled, type Person } from '../../model/person.ts';
import { type PollView, pollViewOf } from '../../model/poll.ts';
import type { Post } from '../../model/post.ts';
import type { Reaction } from '../../model/reaction.ts';
import type { Viewer } from '../../model/viewer.ts';
import { canDeleteComment, canDeletePost, canReview, canTrash } from '../../model/visibility.ts';
import { type Attendance, attendanceIn } from '../../storage/records/answers.ts';
import { albumTitleFor } from './album-title.ts';
import type { ParsedComment, ParsedPost } from './row.ts';

/** A run of comments or replies, oldest first. */
interface Thread {
  count: number;
  items: CommentView[];
  /** The cursor of those that came before, if any did. */
  earlier?: CommentId;
}

interface CommentView extends Comment {
  author: Person;
  likeCount: number;
  liked: boolean;
  replies: Thread;
  canEdit: boolean;
  canDelete: boolean;
}

/** A post made ready for one viewer. */
export interface PostView extends Post {
  /** For what is from a group's history, its sender: a member, or only a label. */
  author: Person;
  /** Who imported it, unless a block hides them. */
  importer?: Person;
  wallOwner?: Person;
  /** Of the album or event that it adds to, if the viewer may see that. */
  albumTitle?: string;
  likeCount: number;
  /** The reactions in use, commonest first. */
  reactions: Reaction[];
  myReaction?: Reaction;
  isMuted: boolean;
  isSaved: boolean;
  /** The viewer has said that they read this announcement. */
  isConfirmed: boolean;
  /** When it, or the last comment shown, was written. */
  latestAt: number;
  /** Within one process, two views with the same serial show the same. */
  serial?: number;
  group?: GroupRef;
  poll?: PollView;
  /** For an event's next date. */
  attendance?: Attendance;
  comments: Thread;
  canEdit: boolean;
  canPin: boolean;
  canTrash: boolean;
  canDelete: boolean;
}

/** All that a view may know of its viewer. Two viewers with the same perspective on a row see the same. */
export interface Perspective {
  /** Those of the row's members whom the viewer can see. */
  people: Person[];
  /** The viewer, if they are one of them. */
  ownId?: MemberId;
  albumTitle?: string;
  group?: GroupRef;
  canDelete: boolean;
  deletable: CommentId[];
}

/** Undefined for a viewer who may not see the post. */
export function perspectiveOn(viewer: Viewer, parsed: ParsedPost): Perspective | undefined {
  const { post, memberIds, everyComment } = parsed;
  if (!canReview(viewer, post)) return undefined;
  return {
    people: memberIds.flatMap((id) => viewer.personIn(post.groupId, id) ?? []),
    ownId: memberIds.includes(viewer.id) ? viewer.id : undefined,
    albumTitle: albumTitleFor(viewer, post),
    group: viewer.group(post.groupId),
    canDelete: canDeletePost(viewer, post),
    deletable: everyComment.filter((comment) => canDeleteComment(viewer, post, comment)).map(({ id }) => id),
  };
}

export function viewOf(perspective: Perspective, parsed: ParsedPost): PostView | undefined {
  const { post, row, comments, reactions, latestAt } = parsed;
  const { ownId, group, canDelete, deletable } = perspective;
  const people = new Map(perspective.people.map((person) => [person.id, person]));
  const isVisible = (id: MemberId): boolean => people.has(id) && !people.get(id)?.isBlocked;
  const mentionsOf = ({ mentions }: Post | Comment) => mentions?.filter(({ id }) => isVisible(id));

  function commentViewOf({ comment, row, replies }: ParsedComment): CommentView | [] {
    const author = people.get(comment.authorId);
    if (!author || isLeftBehind(post, comment.authorId, comment.writtenAt)) return [];
    return {
      ...comment,
      mentions: mentionsOf(comment),
      author,
      likeCount: row.likeCount ?? 0,
      liked: row.liked === true,
      replies: threadOf(replies, row.replyCount, row.earlierReplies),
      canEdit: comment.authorId === ownId,
      canDelete: deletable.includes(comment.id),
    };
  }

  function threadOf(run: ParsedComment[], count = 0, earlier = 0): Thread {
    return {
      count,
      items: run.flatMap(commentViewOf),
      earlier: earlier > 0 ? run[0]?.comment.id : undefined,
    };
  }

  const { history } = post;
  const visible = (id?: MemberId) => (id && isVisible(id) ? people.get(id) : undefined);
  const author = history ? (visible(history.senderId) ?? labelled(history.label)) : people.get(post.authorId);
  if (!author) return undefined;
  return {
    ...post,
    mentions: mentionsOf(post),
    author,
    importer: history && visible(post.authorId),
    // An album is hidden with its owner, and the link would lead nowhere.
    albumId: history || isVisible(post.albumOwnerId ?? post.authorId) ? post.albumId : undefined,
    albumTitle: perspective.albumTitle,
    wallOwner: post.wallId && people.get(post.wallId),
    likeCount: row.likeCount,
    reactions,
    latestAt,
    isMuted: row.isMuted === true,
    isSaved: row.isSaved === true,
    isConfirmed: row.isConfirmed === true,
    group,
    poll: post.poll && pollViewOf(post.poll, row.votes),
    attendance: post.event && row.answers && attendanceIn(post.event, row.answers),
    myReaction: row.liked ? row.reactions?.[0] || 'like' : undefined,
    comments: threadOf(comments, row.commentCount, row.earlierComments),
    canEdit: post.authorId === ownId && !history,
    canTrash: canTrash(ownId, post),
    canPin: isStaff(group?.standing) && !post.isScheduled && !history,
    canDelete,
  };
}
