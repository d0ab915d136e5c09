import { privateIndex } from '../../delivery/search/imported-index.ts';
import { NotFound } from '../../model/errors.ts';
import { type AddAttachment, exportedAttachments } from '../../model/exported.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { importKeys } from '../../storage/keys.ts';
import { isoTime } from '../../storage/upkeep.ts';
import type { IsUndone } from './brought-by.ts';
import { ChatLog } from './chats/chat-log.ts';
import { ChatWriter } from './chats/chat-writer.ts';
import type { ChatDestination } from './chats/group-histories.ts';
import { type ImportedMessage, privateMedia, removeAllMedia } from './chats/private-media.ts';
import { findSameChat } from './chats/same-chat.ts';
import { undoChat } from './chats/undo-chat.ts';
import type { MessageItem } from './formats/items.ts';
import { untitled } from './formats/wording.ts';
import type { Step } from './progress.ts';
import type { Run } from './run.ts';

export interface ImportedConversation {
  id: string;
  title: string;
  count: number;
  lastAt: number;
}

const yearOf = (at: number): number => new Date(at).getUTCFullYear();

/** Conversations from an archive. They are under the importer's own keys, so nobody else can ask for one. */
export class ImportedConversations {
  constructor(private readonly core: Core) {}

  async open(run: Run, id: string, shift?: number): Promise<ChatDestination> {
    const { core } = this;
    const { redis } = core.store;
    const { conversations } = importKeys(core.store, run.memberId);
    const media = privateMedia(core, run.memberId, id);
    const writer = new ChatWriter(this.logOf(run.memberId, id), media, run, (message) => message, shift);
    // It is listed before it has messages, so that an undo finds them whatever happens.
    await redis.hsetnx(conversations, id, '');
    return {
      add: (items) => writer.add(items),
      async finish(title) {
        if (title) await redis.hset(conversations, id, title);
      },
    };
  }

  /** The conversation of which these messages are another export. */
  async findSame(
    memberId: MemberId,
    name: string | undefined,
    messages: AsyncIterable<MessageItem>,
    step: Step,
  ): Promise<{ id: string; shift: number } | undefined> {
    const { store } = this.core;
    const titles = Object.entries(await store.redis.hgetall(importKeys(store, memberId).conversations));
    const chats = new Map(titles.map(([id, title]) => [this.logOf(memberId, id), { id, title }]));
    const same = await findSameChat(
      [...chats.keys()],
      messages,
      (log) => chats.get(log)?.title === name,
      step,
    );
    const id = same && chats.get(same.log)?.id;
    return id ? { id, shift: same.shift } : undefined;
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
    const log = this.logOf(memberId, id);
    const [conversation, page, years] = await Promise.all([
      this.describe(memberId, id, title),
      log.page(before),
      this.yearsOf(log),
    ]);
    return { conversation, ...page, years };
  }

  /** The `before` of a page that has this message in its middle. */
  cursorAround(memberId: MemberId, id: string, key: string): Promise<number | undefined> {
    return this.logOf(memberId, id).cursorAround(key);
  }

  /** The `before` of a page that starts with that year. */
  cursorOfYear(memberId: MemberId, id: string, year: number): Promise<number> {
    return this.logOf(memberId, id).cursorAt(Date.UTC(year, 0) || 0);
  }

  async export(memberId: MemberId, addAttachment: AddAttachment): Promise<object[]> {
    const exported = [];
    for (const { id, title } of await this.list(memberId)) {
      const messages = [];
      for await (const batch of this.logOf(memberId, id).batches()) {
        for (const { at, photos, files, runId, alsoBy, bare, ...fields } of batch)
          messages.push({
            ...fields,
            sentAt: isoTime(at),
            ...exportedAttachments({ photos, files }, addAttachment),
          });
      }
      exported.push({ id, title, messages });
    }
    return exported;
  }

  /** Looks in the conversation `only`, or else in all. One that is left empty goes. */
  async undo(memberId: MemberId, isUndone: IsUndone, step: Step, only?: string): Promise<void> {
    for (const id of only ? [only] : await this.idsOf(memberId)) {
      const log = this.logOf(memberId, id);
      await undoChat(log, privateMedia(this.core, memberId, id), isUndone, step);
      if ((await log.count()) === 0) await this.remove(memberId, id);
    }
  }

  async removeAll(memberId: MemberId): Promise<void> {
    for (const id of await this.idsOf(memberId)) await this.remove(memberId, id);
    await removeAllMedia(this.core, memberId);
  }

  async *check(memberId: MemberId): AsyncIterable<string> {
    for (const id of await this.idsOf(memberId)) {
      if (!(await this.logOf(memberId, id).listsAll()))
        yield `Imported conversation ${id} of member ${memberId} does not list all its messages.`;
    }
  }

  private idsOf(memberId: MemberId): Promise<string[]> {
    return this.core.store.redis.hkeys(importKeys(this.core.store, memberId).conversations);
  }

  private logOf(memberId: MemberId, id: string): ChatLog<ImportedMessage> {
    return new ChatLog<ImportedMessage>(this.core.store, privateIndex(this.core.store, memberId, id));
  }

  private async remove(memberId: MemberId, id: string): Promise<void> {
    await this.logOf(memberId, id).clear();
    await this.core.store.redis.hdel(importKeys(this.core.store, memberId).conversations, id);
  }

  private async describe(memberId: MemberId, id: string, title: string): Promise<ImportedConversation> {
    const log = this.logOf(memberId, id);
    const [count, [, lastAt]] = await Promise.all([log.count(), log.span()]);
    return { id, title: title || untitled.conversation, count, lastAt };
  }

  /** Those in which something was written. */
  private async yearsOf(log: ChatLog<ImportedMessage>): Promise<number[]> {
    const [first, last] = await log.span();
    const years = Array.from({ length: yearOf(last) - yearOf(first) + 1 }, (_, n) => yearOf(first) + n);
    const counts = await Promise.all(
      years.map((year) => log.countBetween(Date.UTC(year, 0), Date.UTC(year + 1, 0) - 1)),
    );
    return years.filter((_, index) => counts[index]);
  }
}
