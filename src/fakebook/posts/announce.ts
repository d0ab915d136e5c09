import type { Store } from '../../redis/store.ts';
import { DAY } from '../../time/units.ts';
import { groupMemberIds } from '../groups/group.ts';
import type { GroupId, MemberId, PostId } from '../ids.ts';
import { mentionedIn } from '../mentions.ts';
import type { Notifier } from '../notifications/notifier.ts';
import type { Topic } from '../notifications/topic.ts';
import type { Post } from './post.ts';

/** An edit of a post older than this is no news to its group. */
const NEWS_FOR_MS = DAY;

async function whoWantsAll(store: Store, groupId: GroupId): Promise<MemberId[]> {
  const [memberIds, levels] = await Promise.all([
    groupMemberIds(store, groupId),
    store.redis.hgetall(store.keys.groupLevels(groupId)),
  ]);
  return memberIds.filter((id) => (levels[id] ?? 'all') === 'all');
}

/** Notifies whoever a post is written to or names. A post that is gone takes its notifications with it. */
export async function announcePost(
  store: Store,
  notifier: Notifier,
  id: PostId,
  post: Post | undefined,
): Promise<void> {
  if (!post) return notifier.retractAbout(id, () => true);
  if (post.isScheduled) return;
  const { authorId, wallId, groupId, publishedAt } = post;
  const mentioned = mentionedIn(post).filter((memberId) => memberId !== wallId);
  if (wallId)
    await notifier.tell([wallId], post, { kind: post.albumId ? 'album' : 'wall' }, authorId, publishedAt);
  await notifier.tell(mentioned, post, { kind: 'mention' }, authorId, publishedAt);
  if (groupId && Date.now() - publishedAt < NEWS_FOR_MS) {
    const others = (await whoWantsAll(store, groupId)).filter((memberId) => !mentioned.includes(memberId));
    await notifier.tell(others, post, { kind: 'groupPost' }, authorId, publishedAt);
  }

  const isEditedOut = ({ kind, commentId }: Topic, memberId: MemberId): boolean =>
    kind === 'mention' && !commentId && !mentioned.includes(memberId);
  if (post.editedAt) await notifier.retractAbout(id, isEditedOut);
}
