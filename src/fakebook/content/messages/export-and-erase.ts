import { exportedAttachments } from '../../model/exported.ts';
import { type ConversationId, type MemberId, toIds } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { isoTime, type Upkeep } from '../../storage/upkeep.ts';
import { type Message, nameFor, readConversations } from './conversation.ts';
import { changeMessage, withoutReactionOf } from './records.ts';
import { allMessages, removeMessage } from './removal.ts';

const reactionOf = (memberId: MemberId, { reactions }: Message) =>
  reactions?.find((one) => one.memberId === memberId)?.reaction;

/** A member's conversations, in their download and at their deletion. */
export function exportAndErase(core: Core): Pick<Upkeep, 'export' | 'erase'> {
  const { store, people } = core;
  const { redis, keys } = store;

  async function conversationsOf(memberId: MemberId): Promise<ConversationId[]> {
    const lists = await Promise.all([
      redis.zrange(keys.inbox(memberId), '0', '-1'),
      redis.smembers(keys.touchedConversations(memberId)),
      redis.hvals(keys.directConversations(memberId)),
    ]);
    return toIds([...new Set(lists.flat())]);
  }

  async function eraseFrom(id: ConversationId, memberId: MemberId): Promise<void> {
    if (Number(await redis.hget(keys.conversation(id), 'namedBy')) === memberId)
      await redis.hdel(keys.conversation(id), 'name', 'namedBy');
    for await (const message of allMessages(store, id)) {
      if (message.senderId === memberId) await removeMessage(core, id, message);
      else if (reactionOf(memberId, message))
        await changeMessage(core, id, message.number, (now) => withoutReactionOf(memberId, now));
    }
    await core.facts.state('conversation-changed', { conversationId: id, leaverId: memberId }, () =>
      store.atomically((multi) =>
        multi
          .hdel(keys.participants(id), String(memberId))
          .hdel(keys.seenMarks(id), String(memberId))
          .hdel(keys.conversation(id), `muted:${memberId}`),
      ),
    );
  }

  return {
    /** What they wrote, and what others wrote that they can still read. */
    async export(memberId, addAttachment) {
      const conversations = [];
      for (const id of await conversationsOf(memberId)) {
        const all = [];
        for await (const message of allMessages(store, id))
          if (!message.change && !message.isDeleted) all.push(message);
        const joinedAfter = Number((await redis.hget(keys.participants(id), String(memberId))) ?? Infinity);
        const [conversation] = await readConversations(store, [{ id, memberId }], 1);
        const participantIds = conversation?.participantIds ?? [];
        const viewer = await people.around(memberId, [
          ...participantIds,
          ...(conversation?.namedBy ? [conversation.namedBy] : []),
          ...all.map((message) => message.senderId),
        ]);
        const messages = all
          .filter(
            ({ senderId, number }) =>
              senderId === memberId || (number > joinedAfter && viewer.canSeeMember(senderId)),
          )
          .map((message) => ({
            number: message.number,
            from: viewer.person(message.senderId)?.fullName,
            isMine: message.senderId === memberId,
            text: message.text,
            format: message.format,
            replyTo: message.replyTo,
            sentAt: isoTime(message.sentAt),
            editedAt: message.editedAt && isoTime(message.editedAt),
            myReaction: reactionOf(memberId, message),
            ...exportedAttachments(message, addAttachment),
          }));
        const others = viewer
          .persons(participantIds)
          .flatMap((person) => (person.id === memberId ? [] : person.fullName));
        const name = conversation && nameFor(viewer, conversation);
        if (messages.length > 0) conversations.push({ id, title: name || others.join(', '), messages });
      }
      return { conversations };
    },

    async erase(memberId) {
      for (const id of await conversationsOf(memberId)) await eraseFrom(id, memberId);
      for (const otherId of toIds(await redis.hkeys(keys.directConversations(memberId)))) {
        await redis.hdel(keys.directConversations(otherId), String(memberId));
      }
      await redis.del(keys.directConversations(memberId));
      await redis.del(
        keys.inbox(memberId),
        keys.unreadConversations(memberId),
        keys.touchedConversations(memberId),
      );
    },
  };
}
