import { type ConversationId, type MemberId, toIds } from '../../model/ids.ts';
import { converge } from '../../storage/converge.ts';
import { People } from '../../storage/records/people.ts';
import type { Store } from '../../storage/store.ts';
import { type Conversation, readConversations } from './conversation.ts';
import { membersIn, visiblePart } from './visible-part.ts';

/** What a member's inbox should say of a conversation. With no time, it is not listed. */
export interface InboxEntry {
  memberId: MemberId;
  lastAt?: number;
  isUnread: boolean;
}

/** What a hidden member says in a conversation of several moves neither the inbox nor the badge. */
async function entryFor(store: Store, memberId: MemberId, conversation?: Conversation): Promise<InboxEntry> {
  if (!conversation) return { memberId, isUnread: false };
  const viewer = await new People(store).around(memberId, membersIn(conversation));
  const part = await visiblePart(store, viewer, conversation, 1);
  const last = part?.messages[0];
  const isUnread = last !== undefined && last.number > conversation.seenUpTo && !conversation.isMuted;
  return { memberId, lastAt: (last ?? part?.earliest)?.sentAt, isUnread };
}

export async function participantsOf({ redis, keys }: Store, id: ConversationId): Promise<MemberId[]> {
  return toIds(await redis.hkeys(keys.participants(id)));
}

export async function inboxEntries(
  store: Store,
  id: ConversationId,
  memberIds: MemberId[],
): Promise<InboxEntry[]> {
  const found = await readConversations(
    store,
    memberIds.map((memberId) => ({ id, memberId })),
    1,
  );
  return Promise.all(memberIds.map((memberId, index) => entryFor(store, memberId, found[index])));
}

/** Brings a member's inbox in line with each conversation in which `senderId` has written. */
export async function updateInboxFor(store: Store, memberId: MemberId, senderId: MemberId): Promise<void> {
  const { redis, keys } = store;
  const [listed, touched] = await Promise.all([
    redis.zrange(keys.inbox(memberId), '0', '-1'),
    redis.smembers(keys.touchedConversations(senderId)),
  ]);
  const shared = toIds<ConversationId>(touched.filter((id) => listed.includes(id)));
  await Promise.all(shared.map((id) => updateInboxes(store, id, [memberId])));
}

/** Brings these members' inboxes and unread badges in line with a conversation. */
export async function updateInboxes(store: Store, id: ConversationId, memberIds: MemberId[]): Promise<void> {
  const { redis, keys } = store;
  const commandsFor = ({ memberId, lastAt, isUnread }: InboxEntry): Promise<unknown>[] => [
    lastAt ? redis.zadd(keys.inbox(memberId), lastAt, id) : redis.zrem(keys.inbox(memberId), id),
    isUnread
      ? redis.sadd(keys.unreadConversations(memberId), id)
      : redis.srem(keys.unreadConversations(memberId), id),
  ];
  await converge(
    () => inboxEntries(store, id, memberIds),
    (entries) => Promise.all(entries.flatMap(commandsFor)),
  );
}
