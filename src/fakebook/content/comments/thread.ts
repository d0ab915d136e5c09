import type { Call } from '../../../platform/redis/script.ts';
import { script } from '../../../platform/redis/script.ts';
import { attachmentIdsOf } from '../../model/attachment.ts';
import type { Comment } from '../../model/comment.ts';
import { parseComment } from '../../model/comment.ts';
import type { CommentId, MemberId, PostId } from '../../model/ids.ts';
import type { Store } from '../../storage/store.ts';
import { SUBMISSION_KEPT_SECONDS } from '../../storage/submissions.ts';

/** The record with no check of who asks. */
export async function loadComment(
  { redis, keys }: Store,
  postId: PostId,
  id: CommentId,
): Promise<Comment | undefined> {
  const record = await redis.hget(keys.commentRecords(postId), String(id));
  return record ? parseComment(record) : undefined;
}

export async function allComments({ redis, keys }: Store, postId: PostId): Promise<Comment[]> {
  return (await redis.hvals(keys.commentRecords(postId))).map(parseComment);
}

/** Lets a comment be found from each of its attachments. */
export async function listAttachments({ redis, keys }: Store, comment: Comment): Promise<void> {
  const entries = attachmentIdsOf(comment).flatMap((id) => [id, comment.id]);
  if (entries.length > 0) await redis.hset(keys.commentAttachments(comment.postId), ...entries);
}

export const addCommentScript = script<boolean>('fakebook/content/comments/add-comment.lua');

export function addCommentCall({ keys }: Store, comment: Comment): Call {
  return {
    keys: [keys.post, keys.comments, keys.commentRecords, keys.replies, keys.commenters, keys.deleted].map(
      (key) => key(comment.postId),
    ),
    args: [comment.id, comment.authorId, comment.parentId ?? '', JSON.stringify(comment)],
  };
}

const deleteCommentScript = script<boolean>('fakebook/content/comments/delete-comment.lua');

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

export async function commentsBy(store: Store, postId: PostId, authorId: MemberId): Promise<Comment[]> {
  const entries = (await commentAuthors(store, postId)).filter((entry) => entry.authorId === authorId);
  const comments = await Promise.all(entries.map(({ id }) => loadComment(store, postId, id)));
  return comments.filter((comment) => comment !== undefined);
}
