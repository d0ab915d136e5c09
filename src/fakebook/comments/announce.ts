import type { Store } from '../../redis/store.ts';
import { converge } from '../converge.ts';
import type { CommentId, MemberId, PostId } from '../ids.ts';
import { mentionedIn } from '../mentions.ts';
import type { Notifier } from '../notifications/notifier.ts';
import type { Topic } from '../notifications/topic.ts';
import { loadPost, membersOf, type Post } from '../posts/post.ts';
import { type Comment, commentAuthors, loadComment } from './comment.ts';

export interface CommentChange {
  postId: PostId;
  commentId: CommentId;
  authorId: MemberId;
  parentId?: CommentId;
}

/** Each member hears of a comment once, for the closest reason that they have. */
async function announce(store: Store, notifier: Notifier, post: Post, comment: Comment): Promise<void> {
  const earlier = (await commentAuthors(store, post.id)).filter(({ id }) => id < comment.id);
  const answered = earlier.filter(({ id }) => id === comment.parentId);
  const reasons: [Topic, MemberId[]][] = [
    [{ kind: 'mention', commentId: comment.id }, mentionedIn(comment)],
    [{ kind: 'reply', commentId: comment.parentId }, answered.map(({ authorId }) => authorId)],
    [{ kind: 'comment' }, membersOf(post)],
    [{ kind: 'thread' }, earlier.map(({ authorId }) => authorId)],
  ];
  const told = new Set<MemberId>();
  for (const [topic, members] of reasons) {
    const untold = [...new Set(members)].filter((id) => !told.has(id));
    for (const id of untold) told.add(id);
    await notifier.tell(untold, post, topic, comment.authorId, comment.writtenAt);
  }
  const isEditedOut = ({ kind, commentId }: Topic, memberId: MemberId): boolean =>
    kind === 'mention' && commentId === comment.id && !mentionedIn(comment).includes(memberId);
  if (comment.editedAt) await notifier.retractAbout(post.id, isEditedOut);
}

export async function commentsBy(store: Store, postId: PostId, authorId: MemberId): Promise<Comment[]> {
  const entries = (await commentAuthors(store, postId)).filter((entry) => entry.authorId === authorId);
  const comments = await Promise.all(entries.map(({ id }) => loadComment(store, postId, id)));
  return comments.filter((comment) => comment !== undefined);
}

async function withdraw(
  store: Store,
  notifier: Notifier,
  { postId, commentId, authorId, parentId }: CommentChange,
): Promise<void> {
  await notifier.retractAbout(postId, (topic) => topic.commentId === commentId);

  const remaining = await commentsBy(store, postId, authorId);
  const isUnfounded = (topic: Topic): boolean =>
    topic.kind === 'reply'
      ? topic.commentId === parentId && !remaining.some((comment) => comment.parentId === parentId)
      : (topic.kind === 'comment' || topic.kind === 'thread') && remaining.length === 0;
  await notifier.retractAbout(postId, isUnfounded, authorId);

  // That may have taken back the news of a comment that the same author wrote meanwhile.
  for (const comment of await commentsBy(store, postId, authorId)) {
    if (remaining.some(({ id }) => id === comment.id)) continue;
    await announceComment(store, notifier, {
      postId,
      commentId: comment.id,
      authorId,
      parentId: comment.parentId,
    });
  }
}

/** All that follows from a comment being written, edited or deleted. */
export async function announceComment(
  store: Store,
  notifier: Notifier,
  change: CommentChange,
): Promise<void> {
  await converge(
    () => Promise.all([loadPost(store, change.postId), loadComment(store, change.postId, change.commentId)]),
    ([post, comment]) =>
      post && comment ? announce(store, notifier, post, comment) : withdraw(store, notifier, change),
  );
}
