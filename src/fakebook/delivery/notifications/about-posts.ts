import { DAY } from '../../../platform/time/units.ts';
import type { PostVersions } from '../../content/posts/versions.ts';
import type { Facts } from '../../model/facts.ts';
import type { GroupId, MemberId } from '../../model/ids.ts';
import { toIds } from '../../model/ids.ts';
import { mentionedIn } from '../../model/mention.ts';
import type { Core } from '../../storage/core.ts';
import { loadInvited } from '../../storage/records/answers.ts';
import { groupMemberIds } from '../../storage/records/groups.ts';
import { loadPost } from '../../storage/records/posts.ts';
import type { Store } from '../../storage/store.ts';
import { retractNewsFromInvited } from './about-guests.ts';
import { Notifier } from './notifier.ts';
import type { Topic } from './topic.ts';

/** An edit of a post older than this is no news to its group. */
const NEWS_FOR_MS = DAY;

async function whoWantsAll(store: Store, groupId: GroupId): Promise<MemberId[]> {
  const [memberIds, levels] = await Promise.all([
    groupMemberIds(store, groupId),
    store.redis.hgetall(store.keys.groupLevels(groupId)),
  ]);
  return memberIds.filter((id) => (levels[id] ?? 'all') === 'all');
}

/**
 * Notifies whoever a post is written to or names. A post that is gone takes its notifications with it. One in the
 * trash only hides them, so that restoring it is no news.
 */
export async function notifyOfPost(core: Core, { id, current: post, trashed }: PostVersions): Promise<void> {
  if (trashed) return;
  const notifier = new Notifier(core);
  if (!post) return notifier.retractAbout(id, () => true);
  if (post.isScheduled || post.history) return;
  const { authorId, wallId, groupId, publishedAt } = post;
  const mentioned = mentionedIn(post).filter((memberId) => memberId !== wallId);
  if (wallId)
    await notifier.tell([wallId], post, { kind: post.albumId ? 'album' : 'wall' }, authorId, publishedAt);
  await notifier.tell(mentioned, post, { kind: 'mention' }, authorId, publishedAt);
  if (groupId && !post.announcedAt && Date.now() - publishedAt < NEWS_FOR_MS) {
    const told = new Set([...mentioned, ...(post.event ? await loadInvited(core.store, id) : [])]);
    const others = (await whoWantsAll(core.store, groupId)).filter((memberId) => !told.has(memberId));
    await notifier.tell(others, post, { kind: 'groupPost' }, authorId, publishedAt);
    if (post.event) await retractNewsFromInvited(core, id);
  }

  const isEditedOut = ({ kind, commentId }: Topic, memberId: MemberId): boolean =>
    kind === 'mention' && !commentId && !mentioned.includes(memberId);
  if (post.editedAt) await notifier.retractAbout(id, isEditedOut);
}

/** Tells those whose votes `revise-post.lua` cleared. */
export async function notifyFormerVoters(core: Core, { current: post }: PostVersions): Promise<void> {
  if (!post?.poll) return;
  const { redis, keys } = core.store;
  const voterIds = toIds<MemberId>(await redis.smembers(keys.formerVoters(post.id)));
  if (voterIds.length === 0) return;
  await new Notifier(core).tell(
    voterIds,
    post,
    { kind: 'pollChanged' },
    post.authorId,
    post.editedAt ?? Date.now(),
  );
  await redis.srem(keys.formerVoters(post.id), voterIds);
}

/** An edit or the trash may have hidden the post from some who were notified of it. */
export async function clearBadgesOfHiddenPost(core: Core, { id, retired }: PostVersions): Promise<void> {
  if (retired.length > 0) await new Notifier(core).markReadWhereHidden(id);
}

export async function notifyOfClosedPoll(core: Core, { postId, at }: Facts['poll-closed']): Promise<void> {
  const post = await loadPost(core.store, postId);
  if (post) await new Notifier(core).remind([post.authorId], post, { kind: 'pollClosed' }, at);
}
