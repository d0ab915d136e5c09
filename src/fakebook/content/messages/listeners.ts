import type { Facts } from '../../model/facts.ts';
import type { ConversationId, MemberId } from '../../model/ids.ts';
import { toIds } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import type { Store } from '../../storage/store.ts';
import { participantsOf, updateInboxes, updateInboxFor } from './inbox-index.ts';

type Change = Facts['conversation-changed'];

/** Those who are in the conversation, and anyone who has just left it. */
export async function concernedBy(store: Store, { conversationId, leaverId }: Change): Promise<MemberId[]> {
  const participants = await participantsOf(store, conversationId);
  return leaverId ? [...participants, leaverId] : participants;
}

export async function updateParticipantsInboxes({ store }: Core, change: Change): Promise<void> {
  await updateInboxes(store, change.conversationId, await concernedBy(store, change));
}

/** A conversation that everyone has left is deleted. Its kind stays, so that its id is never started again. */
export async function deleteIfAbandoned(
  { store, attachments }: Core,
  { conversationId: id, leaverId }: Change,
): Promise<void> {
  const { redis, keys } = store;
  if (!leaverId || (await redis.exists(keys.participants(id)))) return;
  const photoIds = await redis.hkeys(keys.messagePhotos(id));
  await attachments.replace({ kind: 'conversation', id }, photoIds, () =>
    store.atomically((multi) =>
      multi
        .del(keys.messages(id), keys.seenMarks(id), keys.messagePhotos(id), keys.messageRevisions(id))
        .hdel(keys.conversation(id), 'name', 'namedBy'),
    ),
  );
}

/** A block hides the conversation of the two, and lifting it brings that back. */
export async function recheckDirectConversation(
  { store, facts }: Core,
  { actorId, otherId }: Facts['friendship-changed'],
): Promise<void> {
  const id = Number(await store.redis.hget(store.keys.directConversations(actorId), String(otherId)));
  if (id) await facts.now('conversation-changed', { conversationId: id as ConversationId });
}

/** What a member wrote is hidden while they are suspended or leaving. */
export async function recheckConversationsOf(
  { store, facts }: Core,
  { memberId }: Facts['standing-changed'],
): Promise<void> {
  const { redis, keys } = store;
  for (const conversationId of toIds<ConversationId>([
    ...(await redis.hvals(keys.directConversations(memberId))),
    ...(await redis.smembers(keys.touchedConversations(memberId))),
  ])) {
    await facts.enqueue('conversation-changed', { conversationId });
  }
}

/** What each of the two wrote in a conversation of several is hidden from the other, or shown again. */
export async function recheckSharedConversations(
  { store, signals }: Core,
  { actorId, otherId }: Facts['block-changed'],
): Promise<void> {
  await updateInboxFor(store, actorId, otherId);
  await updateInboxFor(store, otherId, actorId);
  await signals.send({ kind: 'badges', to: [actorId, otherId] });
}
