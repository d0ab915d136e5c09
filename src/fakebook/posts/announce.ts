import type { MemberId, PostId } from '../ids.ts';
import { mentionedIn } from '../mentions.ts';
import type { Notifier } from '../notifications/notifier.ts';
import type { Topic } from '../notifications/topic.ts';
import type { Post } from './post.ts';

/** Notifies whoever a post is written to or names. A post that is gone takes its notifications with it. */
export async function announcePost(notifier: Notifier, id: PostId, post: Post | undefined): Promise<void> {
  if (!post) return notifier.retractAbout(id, () => true);
  const { authorId, wallId, publishedAt } = post;
  const mentioned = mentionedIn(post).filter((memberId) => memberId !== wallId);
  if (wallId) await notifier.tell([wallId], post, { kind: 'wall' }, authorId, publishedAt);
  await notifier.tell(mentioned, post, { kind: 'mention' }, authorId, publishedAt);

  const isEditedOut = ({ kind, commentId }: Topic, memberId: MemberId): boolean =>
    kind === 'mention' && !commentId && !mentioned.includes(memberId);
  if (post.editedAt) await notifier.retractAbout(id, isEditedOut);
}
