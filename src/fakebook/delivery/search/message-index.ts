import { plainText } from '../../../platform/text/marks.ts';
import type { Message } from '../../content/messages/conversation.ts';
import { loadMessage } from '../../content/messages/records.ts';
import { allMessages } from '../../content/messages/removal.ts';
import type { Facts } from '../../model/facts.ts';
import type { ConversationId } from '../../model/ids.ts';
import { converge } from '../../storage/converge.ts';
import type { Core } from '../../storage/core.ts';
import type { Store } from '../../storage/store.ts';
import { blockOf, formatLines, type Line, listedIds, replaceLines, spanOf } from './line-index.ts';

/** Orders the messages of one millisecond across conversations, within the fourteen digits of a cursor. */
const lineIdOf = (id: ConversationId, number: number): number => (id % 1e6) * 1e8 + number;

function linesOf(id: ConversationId, message: Message | undefined): Line[] {
  if (!message?.text || message.change) return [];
  const { number, sentAt, senderId } = message;
  return [
    { at: sentAt, id: lineIdOf(id, number), authorId: senderId, owner: number, text: plainText(message) },
  ];
}

export async function indexMessage(
  { store }: Core,
  { conversationId: id, number }: Facts['message-changed'],
): Promise<void> {
  await converge(
    async () => linesOf(id, await loadMessage(store, id, number)),
    (lines) => replaceLines(store, store.keys.messageWords(id), blockOf(number), number, lines),
  );
}

/** A conversation that everyone has left loses its messages all at once. */
export async function dropAbandonedIndex(
  { store: { redis, keys } }: Core,
  { conversationId: id, leaverId }: Facts['conversation-changed'],
): Promise<void> {
  if (leaverId && !(await redis.exists(keys.messages(id)))) await redis.unlink(keys.messageWords(id));
}

async function indexBlock(store: Store, id: ConversationId, block: number): Promise<void> {
  const key = store.keys.messageWords(id);
  await converge(
    () => store.redis.zrangebyscore(store.keys.messages(id), ...spanOf(block)),
    (records) => {
      const lines = formatLines(records.flatMap((record) => linesOf(id, JSON.parse(record) as Message)));
      return store.atomically((multi) => {
        multi.zremrangebyscore(key, block, block);
        return lines ? multi.zadd(key, block, lines) : multi;
      });
    },
  );
}

/** Lists all of a conversation afresh, a block at a time, however long it is and while it is in use. */
export async function indexConversation(store: Store, id: ConversationId): Promise<void> {
  const lastNumber = Number(await store.redis.hget(store.keys.conversation(id), 'lastNumber'));
  for (let block = 0; block <= blockOf(lastNumber); block++) await indexBlock(store, id, block);
}

export async function isConversationIndexed(store: Store, id: ConversationId): Promise<boolean> {
  const listed = await listedIds(store, store.keys.messageWords(id));
  for await (const message of allMessages(store, id))
    for (const line of linesOf(id, message)) if (!listed.delete(line.id)) return false;
  return listed.size === 0;
}
