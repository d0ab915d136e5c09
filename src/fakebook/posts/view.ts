import { fromLua, type LuaList } from '../../redis/script.ts';
import { type Comment, parseComment } from '../comments/comment.ts';
import type { GroupRef } from '../groups/group.ts';
import type { CommentId, MemberId } from '../ids.ts';
import type { Reaction } from '../likes/reaction.ts';
import { mentionedIn } from '../mentions.ts';
import type { Circle, Person } from '../people.ts';
import { type PollView, pollViewOf, type VotesRow } from '../polls/poll.ts';
import { canDeleteComment, canDeletePost, canSee } from '../visibility.ts';
import { membersOf, type Post, parsePost } from './post.ts';

/** What `read-post.lua` returns. */
export interface PostRow {
  record: string;
  likeCount: number;
  isMuted?: boolean;
  isSaved?: boolean;
  votes?: VotesRow;
  liked?: boolean;
  reactions?: [mine: Reaction | false, counts: string | false];
  commentCount: number;
  earlierComments?: number;
  comments?: LuaList<CommentRow>;
}

interface CommentRow {
  record: string;
  likeCount?: number;
  liked?: boolean;
  replyCount?: number;
  earlierReplies?: number;
  replies?: LuaList<CommentRow>;
}

/** A run of comments or replies, oldest first. */
export interface Thread {
  count: number;
  items: CommentView[];
  /** The cursor of those that came before, if any did. */
  earlier?: CommentId;
}

export interface CommentView extends Comment {
  author: Person;
  likeCount: number;
  liked: boolean;
  replies: Thread;
  canEdit: boolean;
  canDelete: boolean;
}

/** A post made ready for one viewer. */
export interface PostView extends Post {
  author: Person;
  wallOwner?: Person;
  likeCount: number;
  /** The reactions in use, commonest first. */
  reactions: Reaction[];
  myReaction?: Reaction;
  isMuted: boolean;
  isSaved: boolean;
  /** When it, or the last comment shown, was written. */
  latestAt: number;
  /** Within one process, two views with the same serial show the same. */
  serial?: number;
  group?: GroupRef;
  poll?: PollView;
  comments: Thread;
  canEdit: boolean;
  canDelete: boolean;
}

interface ParsedComment {
  comment: Comment;
  row: CommentRow;
  replies: ParsedComment[];
}

export interface ParsedPost {
  post: Post;
  row: PostRow;
  comments: ParsedComment[];
  /** Everyone whose name its card may show. */
  memberIds: MemberId[];
  reactions: Reaction[];
  latestAt: number;
}

function parseComments(rows: LuaList<CommentRow> = []): ParsedComment[] {
  return fromLua(rows)
    .map((row) => ({ comment: parseComment(row.record), row, replies: parseComments(row.replies) }))
    .reverse();
}

export function parseRow(json: string): ParsedPost {
  const row = JSON.parse(json) as PostRow;
  const [post, comments] = [parsePost(row.record), parseComments(row.comments)];
  const all = comments.flatMap((parsed) => [parsed, ...parsed.replies]).map(({ comment }) => comment);
  const named = [
    ...membersOf(post),
    ...mentionedIn(post),
    ...all.flatMap((comment) => [comment.authorId, ...mentionedIn(comment)]),
  ];
  const latestAt = Math.max(post.publishedAt, ...all.map(({ writtenAt }) => writtenAt));
  return {
    post,
    row,
    comments,
    memberIds: [...new Set(named)],
    reactions: reactionsIn(row),
    latestAt,
  };
}

function reactionsIn({ likeCount, reactions }: PostRow): Reaction[] {
  if (!reactions?.[1]) return likeCount > 0 ? ['like'] : [];
  const counts = Object.entries(JSON.parse(reactions[1]) as Record<string, number>);
  counts.unshift(['like', counts.reduce((plain, [, count]) => plain - count, likeCount)]);
  return counts
    .filter(([, count]) => count > 0)
    .sort((a, b) => b[1] - a[1])
    .map(([reaction]) => reaction as Reaction);
}

function threadOf(circle: Circle, post: Post, parsed: ParsedComment[], count = 0, earlier = 0): Thread {
  const items = parsed.flatMap(({ comment, row, replies }): CommentView[] => {
    const author = circle.person(comment.authorId);
    if (!author) return [];
    return [
      {
        ...comment,
        mentions: comment.mentions?.filter(({ id }) => circle.canSeeMember(id)),
        author,
        likeCount: row.likeCount ?? 0,
        liked: row.liked === true,
        replies: threadOf(circle, post, replies, row.replyCount, row.earlierReplies),
        canEdit: comment.authorId === circle.id,
        canDelete: canDeleteComment(circle, post, comment),
      },
    ];
  });
  return { count, items, earlier: earlier > 0 ? parsed[0]?.comment.id : undefined };
}

/** The post as this viewer sees it, or nothing if they may not. */
export function viewOf(circle: Circle, parsed: ParsedPost): PostView | undefined {
  const { post, row, comments, reactions, latestAt } = parsed;
  const author = circle.person(post.authorId);
  if (!author || !canSee(circle, post)) return undefined;
  return {
    ...post,
    mentions: post.mentions?.filter(({ id }) => circle.canSeeMember(id)),
    author,
    wallOwner: post.wallId && circle.person(post.wallId),
    likeCount: row.likeCount,
    reactions,
    latestAt,
    isMuted: row.isMuted === true,
    isSaved: row.isSaved === true,
    group: circle.group(post.groupId),
    poll: post.poll && pollViewOf(post.poll, row.votes),
    myReaction: row.liked ? row.reactions?.[0] || 'like' : undefined,
    comments: threadOf(circle, post, comments, row.commentCount, row.earlierComments),
    canEdit: post.authorId === circle.id,
    canDelete: canDeletePost(circle, post),
  };
}
