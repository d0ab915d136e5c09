// Imported chats. An import only adds lines, and whatever takes messages away lists the chat afresh.
import type { ChainableCommander } from 'ioredis';

import { groupBy } from '../../../platform/batches.ts';
import { plainText } from '../../../platform/text/marks.ts';
import { DAY } from '../../../platform/time/units.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Formatted } from '../../model/typed-text.ts';
import { importKeys } from '../../storage/keys.ts';
import type { Store } from '../../storage/store.ts';
import { formatLines, type Line, listedIds } from './line-index.ts';

const MESSAGES_PER_READ = 500;

interface ChatText extends Formatted {
  from: string;
  isMine: boolean;
  text: string;
  at: number;
}

/** What search reads of an imported message. Its `key` is a fingerprint, in hexadecimal. */
export type ImportedText = ChatText & { key: string };

/** The keys of a chat, which share a slot, and what of a message can be searched for. */
export interface ChatIndex<Message> {
  thread: string;
  messages: string;
  words: string;
  searchable(message: Message): Pick<Line, 'text' | 'authorId'>;
}

export function privateIndex(store: Store, memberId: MemberId, id: string): ChatIndex<ChatText> {
  const { thread, messages, words } = importKeys(store, memberId);
  return {
    ...{ thread: thread(id), messages: messages(id), words: words(id) },
    searchable: (message) => ({ text: plainText(message), authorId: message.isMine ? memberId : undefined }),
  };
}

function linesOf<Message extends ChatText>(
  index: ChatIndex<Message>,
  messages: (Message & { key: string })[],
): Line[] {
  return messages
    .map((message) => ({
      ...index.searchable(message),
      at: message.at,
      id: Number.parseInt(message.key.slice(0, 11), 16),
      owner: message.key,
    }))
    .filter(({ text }) => text);
}

/** Adds a batch of new messages to search, in any order, as part of the MULTI that stores them. */
export function indexChat<Message extends ChatText>(
  multi: ChainableCommander,
  index: ChatIndex<Message>,
  messages: (Message & { key: string })[],
): ChainableCommander {
  const blocks = [...groupBy(linesOf(index, messages), ({ at }) => Math.floor(at / DAY))];
  if (blocks.length === 0) return multi;
  return multi.zadd(index.words, ...blocks.flatMap(([day, lines]) => [day, formatLines(lines)]));
}

async function load<Message>({ redis }: Store, index: ChatIndex<Message>, keys: string[]) {
  const records = await redis.hmget(index.messages, ...keys);
  return keys.flatMap((key, place) => {
    const record = records[place];
    return record ? [{ ...(JSON.parse(record) as Message), key }] : [];
  });
}

/** Their text is without its marks. */
export async function loadImported(
  store: Store,
  memberId: MemberId,
  id: string,
  keys: string[],
): Promise<ImportedText[]> {
  const messages = await load(store, privateIndex(store, memberId, id), keys);
  return messages.map((message) => ({ ...message, text: plainText(message), format: undefined }));
}

async function* batchesOf<Message>(store: Store, index: ChatIndex<Message>) {
  for (let start = 0; ; start += MESSAGES_PER_READ) {
    const keys = await store.redis.zrange(index.thread, String(start), String(start + MESSAGES_PER_READ - 1));
    if (keys.length === 0) return;
    yield load(store, index, keys);
  }
}

export async function reindexChat<Message extends ChatText>(
  store: Store,
  index: ChatIndex<Message>,
  step?: () => Promise<void>,
): Promise<void> {
  await store.redis.unlink(index.words);
  for await (const batch of batchesOf(store, index)) {
    await store.atomically((multi) => indexChat(multi, index, batch));
    await step?.();
  }
  // The import may have been undone meanwhile.
  if (!(await store.redis.exists(index.thread))) await store.redis.unlink(index.words);
}

export async function isChatIndexed<Message extends ChatText>(
  store: Store,
  index: ChatIndex<Message>,
): Promise<boolean> {
  const listed = await listedIds(store, index.words);
  for await (const batch of batchesOf(store, index))
    if (!linesOf(index, batch).every((line) => listed.has(line.id))) return false;
  return true;
}

async function indexesOf(store: Store, memberId: MemberId): Promise<ChatIndex<ChatText>[]> {
  const ids = await store.redis.hkeys(importKeys(store, memberId).conversations);
  return ids.map((id) => privateIndex(store, memberId, id));
}

/** Lists all of a member's imported conversations afresh. */
export async function indexImportsOf(store: Store, memberId: MemberId): Promise<void> {
  for (const index of await indexesOf(store, memberId)) await reindexChat(store, index);
}

export async function areImportsIndexed(store: Store, memberId: MemberId): Promise<boolean> {
  for (const index of await indexesOf(store, memberId))
    if (!(await isChatIndexed(store, index))) return false;
  return true;
}
