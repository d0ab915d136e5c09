import { fromLua, type LuaList } from '../../../platform/redis/script.ts';
import { type Comment, parseComment } from '../../model/comment.ts';
import type { MemberId } from '../../model/ids.ts';
import { mentionedIn } from '../../model/mention.ts';
import type { VotesRow } from '../../model/poll.ts';
import { membersOf, type Post, parsePost } from '../../model/post.ts';
import type { Reaction } from '../../model/reaction.ts';
import type { AnswersRow } from '../../storage/records/answers.ts';

/** What `read-post.lua` returns. */
interface PostRow {
  record: string;
  likeCount: number;
  isMuted?: boolean;
  isSaved?: boolean;
  isConfirmed?: boolean;
  votes?: VotesRow;
  answers?: AnswersRow;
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

export interface ParsedComment {
  comment: Comment;
  row: CommentRow;
  replies: ParsedComment[];
}

export interface ParsedPost {
  post: Post;
  row: PostRow;
  comments: ParsedComment[];
  /** The comments and their replies. */
  everyComment: Comment[];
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
    ...(post.albumOwnerId ? [post.albumOwnerId] : []),
    ...(post.history?.senderId ? [post.history.senderId] : []),
    ...mentionedIn(post),
    ...all.flatMap((comment) => [comment.authorId, ...mentionedIn(comment)]),
  ];
  const latestAt = Math.max(post.publishedAt, ...all.map(({ writtenAt }) => writtenAt));
  return {
    post,
    row,
    comments,
    everyComment: all,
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
