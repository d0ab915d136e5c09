import { commentAuthors, commentsBy, loadComment } from '../../content/comments/thread.ts';
import type { Comment } from '../../model/comment.ts';
import type { Facts } from '../../model/facts.ts';
import type { MemberId } from '../../model/ids.ts';
import { mentionedIn } from '../../model/mention.ts';
import { membersOf, type Post } from '../../model/post.ts';
import { converge } from '../../storage/converge.ts';
import type { Core } from '../../storage/core.ts';
import { loadPost } from '../../storage/records/posts.ts';
import type { Store } from '../../storage/store.ts';
import { Notifier } from './notifier.ts';
import type { Topic } from './topic.ts';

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

async function withdraw(
  store: Store,
  notifier: Notifier,
  { postId, commentId, authorId, parentId }: Facts['comment-changed'],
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

async function announceComment(
  store: Store,
  notifier: Notifier,
  change: Facts['comment-changed'],
): Promise<void> {
  await converge(
    () => Promise.all([loadPost(store, change.postId), loadComment(store, change.postId, change.commentId)]),
    ([post, comment]) =>
      post && comment ? announce(store, notifier, post, comment) : withdraw(store, notifier, change),
  );
}

export function notifyOfComment(core: Core, change: Facts['comment-changed']): Promise<void> {
  return announceComment(core.store, new Notifier(core), change);
}
