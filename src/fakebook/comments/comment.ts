import { type Call, script } from '../../redis/script.ts';
import type { Store } from '../../redis/store.ts';
import type { CommentId, MemberId, PostId } from '../ids.ts';
import type { Mention } from '../mentions.ts';
import { SUBMISSION_KEPT_SECONDS } from '../submissions.ts';

export interface Comment {
  id: CommentId;
  postId: PostId;
  authorId: MemberId;
  text: string;
  writtenAt: number;
  editedAt?: number;
  /** The top-level comment that this one answers. */
  parentId?: CommentId;
  mentions?: Mention[];
}

export const parseComment = (record: string): Comment => JSON.parse(record) as Comment;

/** The record with no check of who asks. */
export async function loadComment(
  { redis, keys }: Store,
  postId: PostId,
  id: CommentId,
): Promise<Comment | undefined> {
  const record = await redis.hget(keys.commentRecords(postId), String(id));
  return record ? parseComment(record) : undefined;
}

export const addCommentScript = script<boolean>('add-comment');

export function addCommentCall({ keys }: Store, comment: Comment): Call {
  return {
    keys: [keys.post, keys.comments, keys.commentRecords, keys.replies, keys.commenters, keys.deleted].map(
      (key) => key(comment.postId),
    ),
    args: [comment.id, comment.authorId, comment.parentId ?? '', JSON.stringify(comment)],
  };
}

const deleteCommentScript = script<boolean>('delete-comment');

export async function deleteComment(store: Store, postId: PostId, id: CommentId): Promise<void> {
  const { comments, commentRecords, replies, commenters, commentLikes, deleted } = store.keys;
  const keys = [comments, commentRecords, replies, commenters, commentLikes, deleted].map((key) =>
    key(postId),
  );
  await store.run(deleteCommentScript, { keys, args: [id, SUBMISSION_KEPT_SECONDS] });
}

/** Who wrote each comment on a post. */
export async function commentAuthors(
  { redis, keys }: Store,
  postId: PostId,
): Promise<{ authorId: MemberId; id: CommentId }[]> {
  return (await redis.zrange(keys.commenters(postId), '0', '-1')).map((entry) => {
    const [authorId, id] = entry.split(':').map(Number);
    return { authorId: authorId as MemberId, id: id as CommentId };
  });
}
