import type { Core } from '../core.ts';
import type { ConversationId } from '../ids.ts';
import { checkEach, forEachId, type Upkeep } from '../upkeep.ts';
import { type InboxEntry, inboxEntries, participantsOf, updateInboxes } from './delivery.ts';

export function messagesUpkeep({ store }: Core): Upkeep {
  const { redis, keys } = store;

  async function checkEntry(
    id: ConversationId,
    { memberId, lastAt, isUnread }: InboxEntry,
  ): Promise<string | false> {
    const [listedAt, markedUnread] = await Promise.all([
      redis.zscore(keys.inbox(memberId), id),
      redis.sismember(keys.unreadConversations(memberId), id),
    ]);
    const agrees = Number(listedAt) === (lastAt ?? 0) && Boolean(markedUnread) === isUnread;
    return !agrees && `The inbox of member ${memberId} is out of step with conversation ${id}.`;
  }

  return {
    name: 'conversations',

    rebuild: () =>
      forEachId<ConversationId>(store, keys.nextConversationId, async (id) =>
        updateInboxes(store, id, await participantsOf(store, id)),
      ),

    check: () =>
      checkEach<ConversationId>(store, keys.nextConversationId, async (id) => {
        const entries = await inboxEntries(store, id, await participantsOf(store, id));
        return Promise.all(entries.map((entry) => checkEntry(id, entry)));
      }),
  };
}
