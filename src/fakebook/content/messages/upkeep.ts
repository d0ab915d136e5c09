import { attachmentIn } from '../../model/attachment.ts';
import { type ConversationId, type MemberId, toIds } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { checkEach, forEachId, type Upkeep } from '../../storage/upkeep.ts';
import { exportAndErase } from './export-and-erase.ts';
import { type InboxEntry, inboxEntries, participantsOf, updateInboxes } from './inbox-index.ts';
import { loadMessage } from './records.ts';

export function messagesUpkeep(core: Core): Upkeep {
  const { store } = core;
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

  /** Conversations that a member's inbox or badge counts, though they are not part of them. */
  async function strayEntries(memberId: MemberId): Promise<ConversationId[]> {
    const lists = await Promise.all([
      redis.zrange(keys.inbox(memberId), '0', '-1'),
      redis.smembers(keys.unreadConversations(memberId)),
    ]);
    const ids = toIds<ConversationId>([...new Set(lists.flat())]);
    const isPart = await Promise.all(ids.map((id) => redis.hexists(keys.participants(id), String(memberId))));
    return ids.filter((_, index) => !isPart[index]);
  }

  /** A photo that is listed is kept, so one left behind by a deleted message would stay for good. */
  async function checkPhotos(id: ConversationId): Promise<(string | false)[]> {
    return Promise.all(
      Object.entries(await redis.hgetall(keys.messagePhotos(id))).map(async ([photoId, number]) => {
        const isHeld = attachmentIn(await loadMessage(store, id, Number(number)), photoId);
        return !isHeld && `Conversation ${id} keeps photo ${photoId}, which none of its messages holds.`;
      }),
    );
  }

  return {
    name: 'conversations',
    ...exportAndErase(core),

    async rebuild() {
      await forEachId<MemberId>(store, keys.nextMemberId, async (memberId) =>
        Promise.all((await strayEntries(memberId)).map((id) => updateInboxes(store, id, [memberId]))),
      );
      await forEachId<ConversationId>(store, keys.nextConversationId, async (id) =>
        updateInboxes(store, id, await participantsOf(store, id)),
      );
    },

    async *check() {
      yield* checkEach<ConversationId>(store, keys.nextConversationId, async (id) => {
        const entries = await inboxEntries(store, id, await participantsOf(store, id));
        return Promise.all(entries.map((entry) => checkEntry(id, entry)));
      });
      yield* checkEach<ConversationId>(store, keys.nextConversationId, checkPhotos);
      yield* checkEach<MemberId>(store, keys.nextMemberId, async (memberId) =>
        (await strayEntries(memberId)).map(
          (id) => `The inbox of member ${memberId} lists conversation ${id}, which is not theirs.`,
        ),
      );
    },
  };
}
