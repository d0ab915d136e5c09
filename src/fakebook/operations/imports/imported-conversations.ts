import { indexImported } from '../../delivery/search/imported-index.ts';
import { type Attached, asAttached, attachmentIdsOf, attachmentsOf } from '../../model/attachment.ts';
import { NotFound } from '../../model/errors.ts';
import { type AddAttachment, exportedAttachments } from '../../model/exported.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { importKeys } from '../../storage/keys.ts';
import { isoTime } from '../../storage/upkeep.ts';
import type { AttachmentItem, ConversationItem, MessageItem } from './formats/items.ts';
import { untitled } from './formats/wording.ts';
import { type Run, withAttachments } from './run.ts';

const PAGE_SIZE = 50;
const BATCH_SIZE = 500;

export interface ImportedMessage extends Pick<MessageItem, 'from' | 'isMine' | 'text' | 'at'>, Attached {
  runId: string;
}

export interface ImportedConversation {
  id: string;
  title: string;
  count: number;
  lastAt: number;
}

/** Conversations from an archive. They are under the importer's own keys, so nobody else can ask for one. */
export class ImportedConversations {
  constructor(private readonly core: Core) {}

  /** Adds messages of one conversation, and returns how many are this import's. */
  async add(run: Run, items: MessageItem[]): Promise<number> {
    const { store } = this.core;
    const { memberId, tally } = run;
    const [first] = items;
    if (!first) return 0;
    const keys = importKeys(store, memberId);
    const id = first.conversationKey;

    const toMessage = ({ from, isMine, text, at }: MessageItem): ImportedMessage => ({
      ...{ from, isMine, text, at },
      runId: run.id,
    });
    /** A message that is there already is replaced, and not indexed again. */
    const write = (batch: (readonly [key: string, ImportedMessage])[], fresh: MessageItem[]) =>
      store.atomically((multi) => {
        for (const [key, message] of batch) {
          for (const held of attachmentIdsOf(message))
            multi.sadd(keys.photos, held).hset(keys.holders, held, `${id} ${key}`);
        }
        return (fresh.length > 0 ? indexImported(multi, store, { memberId, id }, fresh) : multi)
          .hsetnx(keys.conversations, id, '')
          .hset(keys.messages(id), new Map(batch.map(([key, message]) => [key, JSON.stringify(message)])))
          .zadd(keys.thread(id), ...batch.flatMap(([key, { at }]) => [at, key]));
      });
    const attach = async (item: MessageItem, wanted: AttachmentItem[], earlier?: ImportedMessage) => {
      let count = 0;
      await withAttachments(this.core, run, { kind: 'import', id: memberId }, wanted, async (stored) => {
        count = stored.size;
        tally.countAttachments([...stored.values()]);
        const attached = asAttached([...attachmentsOf(earlier), ...stored.values()]);
        if (count > 0 || (!earlier && item.text))
          await write([[item.key, { ...(earlier ?? toMessage(item)), ...attached }]], earlier ? [] : [item]);
      });
      return count;
    };

    const records = await store.redis.hmget(keys.messages(id), ...items.map(({ key }) => key));
    const plain: MessageItem[] = [];
    let added = 0;
    for (const [index, item] of items.entries()) {
      const record = records[index];
      const earlier = record ? (JSON.parse(record) as ImportedMessage) : undefined;
      const held = attachmentsOf(earlier);
      if (earlier && earlier.runId !== run.id) {
        tally.skip('already');
        // Earlier releases brought only photos.
        const late = item.attachments.filter(({ kind }) => kind !== 'photo');
        if (held.every(({ kind, source }) => !kind && !source)) await attach(item, late, earlier);
        continue;
      }
      let kept = held.length;
      if (earlier) {
        tally.countAttachments(held);
        tally.skip('unusablePhoto', item.attachments.length - kept);
      } else if (item.attachments.length > 0) kept = await attach(item, item.attachments);
      else plain.push(item);
      if (item.text || kept > 0) added++;
      else tally.skip('empty');
    }
    if (plain.length > 0)
      await write(
        plain.map((item) => [item.key, toMessage(item)]),
        plain,
      );
    tally.count('message', added);
    return added;
  }

  async name(memberId: MemberId, { key, title }: ConversationItem): Promise<void> {
    const { store } = this.core;
    const { conversations } = importKeys(store, memberId);
    if (title && (await store.redis.hexists(conversations, key)))
      await store.redis.hset(conversations, key, title);
  }

  count(memberId: MemberId): Promise<number> {
    return this.core.store.redis.hlen(importKeys(this.core.store, memberId).conversations);
  }

  /** The most recent first. */
  async list(memberId: MemberId): Promise<ImportedConversation[]> {
    const { store } = this.core;
    const titles = await store.redis.hgetall(importKeys(store, memberId).conversations);
    const all = await Promise.all(
      Object.entries(titles).map(([id, title]) => this.describe(memberId, id, title)),
    );
    return all.sort((a, b) => b.lastAt - a.lastAt);
  }

  /** A page of messages, oldest first, that ends `before` this many from the start. */
  async read(memberId: MemberId, id: string, before?: number) {
    const { store } = this.core;
    const title = await store.redis.hget(importKeys(store, memberId).conversations, id);
    if (title === null) throw new NotFound();
    const conversation = await this.describe(memberId, id, title);
    const end = Math.min(before ?? Infinity, conversation.count);
    const start = Math.max(0, end - PAGE_SIZE);
    return {
      conversation,
      messages: await this.range(memberId, id, start, end),
      earlier: start || undefined,
      later: end < conversation.count ? end + PAGE_SIZE : undefined,
    };
  }

  /** The `before` of a page that has this message in its middle. */
  async cursorAround(memberId: MemberId, id: string, key: string): Promise<number | undefined> {
    const { store } = this.core;
    const rank = await store.redis.zrank(importKeys(store, memberId).thread(id), key);
    return rank === null ? undefined : rank + PAGE_SIZE / 2;
  }

  async export(memberId: MemberId, addAttachment: AddAttachment): Promise<object[]> {
    const exported = [];
    for (const { id, title, count } of await this.list(memberId)) {
      const messages = [];
      for (let start = 0; start < count; start += BATCH_SIZE) {
        for (const { from, isMine, text, at, photos, files } of await this.range(
          memberId,
          id,
          start,
          start + BATCH_SIZE,
        ))
          messages.push({
            from,
            isMine,
            text,
            sentAt: isoTime(at),
            ...exportedAttachments({ photos, files }, addAttachment),
          });
      }
      exported.push({ id, title, messages });
    }
    return exported;
  }

  async removeAll(memberId: MemberId): Promise<void> {
    const { store, attachments } = this.core;
    const keys = importKeys(store, memberId);
    for (const id of await store.redis.hkeys(keys.conversations))
      await store.atomically((multi) =>
        multi.unlink(keys.thread(id), keys.messages(id), keys.words(id)).hdel(keys.conversations, id),
      );
    await store.redis.unlink(keys.holders);
    for (;;) {
      const ids = await store.redis.srandmember(keys.photos, BATCH_SIZE);
      if (ids.length === 0) return;
      await attachments.replace({ kind: 'import', id: memberId }, ids, () =>
        store.redis.srem(keys.photos, ids),
      );
    }
  }

  async *check(memberId: MemberId): AsyncIterable<string> {
    const { store } = this.core;
    for (const { id, count } of await this.list(memberId)) {
      if (count !== (await store.redis.hlen(importKeys(store, memberId).messages(id))))
        yield `Imported conversation ${id} of member ${memberId} does not list all its messages.`;
    }
  }

  private async describe(memberId: MemberId, id: string, title: string): Promise<ImportedConversation> {
    const { redis } = this.core.store;
    const thread = importKeys(this.core.store, memberId).thread(id);
    const [count, [, lastAt]] = await Promise.all([
      redis.zcard(thread),
      redis.zrevrange(thread, 0, 0, 'WITHSCORES'),
    ]);
    return { id, title: title || untitled.conversation, count, lastAt: Number(lastAt ?? 0) };
  }

  private async range(
    memberId: MemberId,
    id: string,
    start: number,
    end: number,
  ): Promise<(ImportedMessage & { key?: string })[]> {
    const { store } = this.core;
    const keys = importKeys(store, memberId);
    const listed = await store.redis.zrange(keys.thread(id), String(start), String(end - 1));
    const records = listed.length > 0 ? await store.redis.hmget(keys.messages(id), ...listed) : [];
    return records.flatMap((record, index) =>
      record ? { ...(JSON.parse(record) as ImportedMessage), key: listed[index] } : [],
    );
  }
}
