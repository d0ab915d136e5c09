import { loadComment } from '../../content/comments/thread.ts';
import type { Facts } from '../../model/facts.ts';
import { converge } from '../../storage/converge.ts';
import type { Core } from '../../storage/core.ts';
import { loadPost } from '../../storage/records/posts.ts';
import { Notifier } from './notifier.ts';

export async function notifyOfReaction(
  core: Core,
  { postId, memberId }: Facts['like-changed'],
): Promise<void> {
  const { store } = core;
  const notifier = new Notifier(core);
  const post = await loadPost(store, postId);
  if (!post) return;
  await converge(
    () => store.redis.zscore(store.keys.likes(postId), memberId),
    (likedAt) =>
      likedAt
        ? notifier.tell([post.authorId], post, { kind: 'like' }, memberId, Number(likedAt))
        : notifier.retract(post.authorId, { kind: 'like', postId }, memberId),
  );
}

export async function notifyOfCommentLike(
  core: Core,
  { postId, commentId, memberId, at }: Facts['comment-like-changed'],
): Promise<void> {
  const { store } = core;
  const notifier = new Notifier(core);
  const [post, comment] = await Promise.all([loadPost(store, postId), loadComment(store, postId, commentId)]);
  if (!post || !comment) return;
  const topic = { kind: 'commentLike', postId, commentId } as const;
  await converge(
    () => store.redis.zscore(store.keys.commentLikes(postId), `${commentId}:${memberId}`),
    (liked) =>
      liked === null
        ? notifier.retract(comment.authorId, topic, memberId)
        : notifier.tell([comment.authorId], post, topic, memberId, at),
  );
}
