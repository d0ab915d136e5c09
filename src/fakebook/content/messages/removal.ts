import type { ConversationId } from '../../model/ids.ts';
import { idsOf } from '../../model/photo.ts';
import type { Core } from '../../storage/core.ts';
import type { Store } from '../../storage/store.ts';
import type { Message } from './conversation.ts';

const BATCH_SIZE = 500;

/** Every message of a conversation, oldest first, with no check of who asks. */
export async function* allMessages({ redis, keys }: Store, id: ConversationId): AsyncIterable<Message> {
  for (let after = 0; ; ) {
    const records = await redis.zrangebyscore(keys.messages(id), `(${after}`, '+inf', 'LIMIT', 0, BATCH_SIZE);
    for (const record of records) {
      const message = JSON.parse(record) as Message;
      after = message.number;
      yield message;
    }
    if (records.length < BATCH_SIZE) return;
  }
}

/** Deletes a message and its photos. Whoever calls it has checked the permission. */
export async function removeMessage(
  { store, facts, attachments }: Core,
  id: ConversationId,
  { number, photos }: { number: number; photos?: { id: string }[] },
): Promise<void> {
  const { keys } = store;
  const write = () =>
    store.atomically((multi) =>
      multi
        .zremrangebyscore(keys.messages(id), number, number)
        .hdel(keys.messagePhotos(id), '', ...idsOf(photos)),
    );
  await facts.state('conversation-changed', { conversationId: id }, () =>
    attachments.replace({ kind: 'conversation', id }, idsOf(photos), write),
  );
}
