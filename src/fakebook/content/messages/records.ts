import { script } from '../../../platform/redis/script.ts';
import { attachmentIdsOf, attachmentIn } from '../../model/attachment.ts';
import type { ConversationId, MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import type { Store } from '../../storage/store.ts';
import type { Message } from './conversation.ts';

const replaceMessageScript = script<boolean>('fakebook/content/messages/replace-message.lua');

async function loadRecord({ redis, keys }: Store, id: ConversationId, number: number) {
  return (await redis.zrangebyscore(keys.messages(id), number, number))[0];
}

/** With no check of who asks. */
export async function loadMessage(
  store: Store,
  id: ConversationId,
  number: number,
): Promise<Message | undefined> {
  const record = await loadRecord(store, id, number);
  return record ? (JSON.parse(record) as Message) : undefined;
}

/**
 * Replaces a message with what `change` makes of it, or removes it if that is nothing. Attachments that it no longer
 * holds are deleted. If someone else changed it meanwhile, `change` is asked again, so neither change is lost.
 */
export async function changeMessage(
  { store, facts, attachments }: Core,
  id: ConversationId,
  number: number,
  change: (message: Message) => Message | undefined,
): Promise<void> {
  const { messages, messageRevisions, messagePhotos } = store.keys;
  const keys = [messages, messageRevisions, messagePhotos].map((key) => key(id));

  await facts.state('conversation-changed', { conversationId: id }, async () => {
    for (let isDone = false; !isDone; ) {
      const record = await loadRecord(store, id, number);
      if (!record) return;
      const old = JSON.parse(record) as Message;
      const changed = change(old);
      const dropped = attachmentIdsOf(old).filter((one) => !attachmentIn(changed, one));
      const args = [number, record, changed ? JSON.stringify(changed) : '', ...dropped];
      isDone = await attachments.replace({ kind: 'conversation', id }, dropped, () =>
        store.run(replaceMessageScript, { keys, args }),
      );
    }
  });
}

/** The same, for a change to what the message says. */
export function rewriteMessage(
  core: Core,
  id: ConversationId,
  number: number,
  change: (message: Message) => Message | undefined,
): Promise<void> {
  return core.facts.state('message-changed', { conversationId: id, number }, () =>
    changeMessage(core, id, number, change),
  );
}

export function withoutReactionOf(memberId: MemberId, message: Message): Message {
  const reactions = message.reactions?.filter((one) => one.memberId !== memberId);
  return { ...message, reactions: reactions?.length ? reactions : undefined };
}
