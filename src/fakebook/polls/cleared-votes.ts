import type { Store } from '../../redis/store.ts';
import { type MemberId, toIds } from '../ids.ts';
import type { Notifier } from '../notifications/notifier.ts';
import type { Post } from '../posts/post.ts';

/** A vote answers one question, and must not be made to answer another. */
export const changesQuestion = (before: Post, after: Post): boolean =>
  Boolean(before.poll) && before.text !== after.text;

/** Tells those whose votes `revise-post.lua` cleared. */
export async function tellFormerVoters(
  { redis, keys }: Store,
  notifier: Notifier,
  post: Post,
): Promise<void> {
  const voterIds = toIds<MemberId>(await redis.smembers(keys.formerVoters(post.id)));
  if (voterIds.length === 0) return;
  await notifier.tell(voterIds, post, { kind: 'pollChanged' }, post.authorId, post.editedAt ?? Date.now());
  await redis.srem(keys.formerVoters(post.id), voterIds);
}
