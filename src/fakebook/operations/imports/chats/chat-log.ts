import type { ChainableCommander } from 'ioredis';
import { replaceField } from '../../../../platform/redis/replace-field.ts';
import {
  type ChatIndex,
  indexChat,
  isChatIndexed,
  reindexChat,
} from '../../../delivery/search/imported-index.ts';
import type { Store } from '../../../storage/store.ts';
import type { BroughtBy } from '../brought-by.ts';
import type { MessageItem } from '../formats/items.ts';

const PAGE_SIZE = 50;
const BATCH_SIZE = 500;

export interface LoggedMessage
  extends BroughtBy,
    Omit<MessageItem, 'kind' | 'key' | 'conversationKey' | 'attachments'> {
  /** The imports that had it without its media, and its text in them. */
  bare?: { runs: string[]; text: string };
}

export type Keyed<Message> = Message & { key: string };

/**
 * One imported chat: a hash of `messages`, their order in `thread`, and their `words`, all in one slot.
 * A message's score is its time, or just above that of the one before it, so the file's order prevails.
 */
export class ChatLog<Message extends LoggedMessage = LoggedMessage> {
  constructor(
    private readonly store: Store,
    private readonly index: ChatIndex<Message>,
  ) {}

  count(): Promise<number> {
    return this.store.redis.zcard(this.index.thread);
  }

  countBetween(from: number, to: number): Promise<number> {
    return this.store.redis.zcount(this.index.thread, from, to);
  }

  /** About when its first and last messages were written. */
  async span(): Promise<[first: number, last: number]> {
    const { redis } = this.store;
    const [[, first = 0], [, last = 0]] = await Promise.all([
      redis.zrange(this.index.thread, '0', '0', 'WITHSCORES'),
      redis.zrevrange(this.index.thread, 0, 0, 'WITHSCORES'),
    ]);
    return [Math.floor(Number(first)), Math.floor(Number(last))];
  }

  async get(keys: string[]): Promise<(Message | undefined)[]> {
    const records = keys.length > 0 ? await this.store.redis.hmget(this.index.messages, ...keys) : [];
    return records.map((record) => (record ? (JSON.parse(record) as Message) : undefined));
  }

  async scoreOf(key: string): Promise<number | undefined> {
    const score = await this.store.redis.zscore(this.index.thread, key);
    return score === null ? undefined : Number(score);
  }

  /** From the rank `start` up to, but not including, `end`. */
  async range(start: number, end: number): Promise<Keyed<Message>[]> {
    if (end <= start) return [];
    const keys = await this.store.redis.zrange(this.index.thread, String(start), String(end - 1));
    const messages = await this.get(keys);
    return keys.flatMap((key, rank) => (messages[rank] ? { ...messages[rank], key } : []));
  }

  /** A page of messages, oldest first, that ends `before` this many from the start. */
  async page(before = Infinity) {
    const count = await this.count();
    const end = Math.min(before, count);
    const start = Math.max(0, end - PAGE_SIZE);
    return {
      messages: await this.range(start, end),
      earlier: start || undefined,
      later: end < count ? end + PAGE_SIZE : undefined,
    };
  }

  /** The `before` of a page that has this message in its middle. */
  async cursorAround(key: string): Promise<number | undefined> {
    const rank = await this.store.redis.zrank(this.index.thread, key);
    return rank === null ? undefined : rank + PAGE_SIZE / 2;
  }

  /** The `before` of a page that starts at this time. */
  async cursorAt(at: number): Promise<number> {
    return (await this.store.redis.zcount(this.index.thread, '-inf', `(${at}`)) + PAGE_SIZE;
  }

  /** Oldest first. `backwards` gives the last batch first, so that the caller may remove what it is given. */
  async *batches(direction: 'forwards' | 'backwards' = 'forwards'): AsyncIterable<Keyed<Message>[]> {
    const length = Math.ceil((await this.count()) / BATCH_SIZE);
    for (let turn = 0; turn < length; turn++) {
      const start = (direction === 'forwards' ? turn : length - 1 - turn) * BATCH_SIZE;
      yield this.range(start, start + BATCH_SIZE);
    }
  }

  async insert(fresh: { key: string; score: number; message: Message }[]): Promise<void> {
    if (fresh.length === 0) return;
    const { messages, thread } = this.index;
    await this.store.atomically((multi) =>
      this.list(
        multi,
        fresh.map(({ key, message }) => ({ ...message, key })),
      )
        .hset(messages, new Map(fresh.map(({ key, message }) => [key, JSON.stringify(message)])))
        .zadd(thread, ...fresh.flatMap(({ key, score }) => [score, key])),
    );
  }

  async move(scores: { key: string; score: number }[]): Promise<void> {
    if (scores.length > 0)
      await this.store.redis.zadd(
        this.index.thread,
        'XX',
        ...scores.flatMap(({ key, score }) => [score, key]),
      );
  }

  /** A video's conversion may change the record at any time. Words that are taken away stay in search until `reindex`. */
  async revise(key: string, change: (latest: Message) => Message): Promise<void> {
    for (;;) {
      const from = await this.store.redis.hget(this.index.messages, key);
      if (!from) return;
      const before = JSON.parse(from) as Message;
      const after = change(before);
      if (after === before) return;
      if (!(await replaceField(this.store, this.index.messages, key, { from, to: JSON.stringify(after) })))
        continue;
      if (after.text && !before.text)
        await this.store.atomically((multi) => this.list(multi, [{ ...after, key }]));
      return;
    }
  }

  /** Their words stay in search until `reindex`, and find nothing. */
  async remove(keys: string[]): Promise<void> {
    if (keys.length > 0)
      await this.store.atomically((multi) =>
        multi.zrem(this.index.thread, keys).hdel(this.index.messages, ...keys),
      );
  }

  async clear(): Promise<void> {
    const { thread, messages, words } = this.index;
    await this.store.redis.unlink(thread, messages, words);
  }

  reindex(step?: () => Promise<void>): Promise<void> {
    return reindexChat(this.store, this.index, step);
  }

  isIndexed(): Promise<boolean> {
    return isChatIndexed(this.store, this.index);
  }

  async listsAll(): Promise<boolean> {
    return (await this.count()) === (await this.store.redis.hlen(this.index.messages));
  }

  private list(multi: ChainableCommander, messages: Keyed<Message>[]): ChainableCommander {
    return indexChat(multi, this.index, messages);
  }
}
