import type { ConversationId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import type { Store } from '../../storage/store.ts';
import type { Message } from './conversation.ts';
import { rewriteMessage } from './records.ts';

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

/** Removes a message and its photos, and leaves no trace. Whoever calls it has checked the permission. */
export function removeMessage(
  core: Core,
  id: ConversationId,
  { number }: Pick<Message, 'number'>,
): Promise<void> {
  return rewriteMessage(core, id, number, () => undefined);
}
