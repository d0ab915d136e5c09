import { plainText } from '../../../platform/text/marks.ts';
import { type Snippet, snippetOf } from '../../../platform/text/snippet.ts';
import type { FoundMessage, Inbox } from '../../content/messages/inbox.ts';
import { type ConversationId, type MemberId, toIds } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { importKeys } from '../../storage/keys.ts';
import { fillPage, type Page } from '../../storage/paging.ts';
import { type ImportedText, loadImported } from './imported-index.ts';
import { type Candidate, findLines, type Source } from './line-index.ts';
import { isEmpty, matches, type Query, queryOf, type SearchFilters } from './query.ts';

type ImportedSource = { kind: 'imported'; id: string; title: string };
type MessageSource = Source & ({ kind: 'sent'; id: ConversationId } | ImportedSource);

export type MessageHit = { snippet: Snippet } & (
  | ({ kind: 'sent' } & FoundMessage)
  | ({ kind: 'imported'; conversation: { id: string; title: string } } & ImportedText)
);

/** Finding messages in a member's own conversations, those that they imported included. */
export class MessageSearch {
  constructor(
    private readonly core: Core,
    private readonly inbox: Inbox,
  ) {}

  /** The messages that the viewer may see with every word of the query, newest first. None is in a group. */
  async find(
    viewerId: MemberId,
    typed: string,
    cursor?: string,
    filters?: SearchFilters,
  ): Promise<Page<MessageHit>> {
    const { store } = this.core;
    const query = queryOf(typed, filters);
    if (isEmpty(query) || query.groupId) return { items: [] };
    const [conversations, imported, hiddenIds] = await Promise.all([
      this.conversationsOf(viewerId),
      this.importsOf(viewerId),
      store.redis.smembers(store.keys.hidden(viewerId)).then(toIds<MemberId>),
    ]);
    return fillPage(
      cursor,
      (after, count) => findLines(store, [...conversations, ...imported], query, { after, count, hiddenIds }),
      (candidates) => this.judge(viewerId, query, candidates),
    );
  }

  /** Each from where the viewer joined it: even a link to more results must not tell what was said before. */
  private async conversationsOf(viewerId: MemberId): Promise<MessageSource[]> {
    const { redis, keys } = this.core.store;
    const sources = toIds<ConversationId>(await redis.zrange(keys.inbox(viewerId), '0', '-1')).map(
      async (id): Promise<MessageSource[]> => {
        const joinedAfter = await redis.hget(keys.participants(id), String(viewerId));
        if (joinedAfter === null) return [];
        return [{ kind: 'sent', id, key: keys.messageWords(id), ownersAbove: Number(joinedAfter) }];
      },
    );
    return (await Promise.all(sources)).flat();
  }

  private async importsOf(viewerId: MemberId): Promise<MessageSource[]> {
    const { store } = this.core;
    const { conversations, words } = importKeys(store, viewerId);
    const titles = Object.entries(await store.redis.hgetall(conversations));
    return titles.map(([id, title]) => ({ kind: 'imported', id, title, key: words(id) }));
  }

  private async judge(
    viewerId: MemberId,
    query: Query,
    candidates: Candidate<MessageSource>[],
  ): Promise<(MessageHit | undefined)[]> {
    const places = candidates.flatMap(({ source, owner }) =>
      source.kind === 'sent' ? { conversationId: source.id, number: Number(owner) } : [],
    );
    const sent = this.inbox.messages(viewerId, places);
    const hits = candidates.map(async ({ source, owner }): Promise<MessageHit | undefined> => {
      if (source.kind === 'imported') return this.judgeImported(viewerId, query, source, owner);
      const message = (await sent).find(
        (found) => found?.conversation.id === source.id && found.number === Number(owner),
      );
      if (!message) return undefined;
      const text = plainText(message);
      if (!matches(query, { text, at: message.sentAt, authorId: message.senderId })) return undefined;
      return { ...message, kind: 'sent', snippet: snippetOf(text, query.terms) };
    });
    return (await Promise.all([Promise.all(hits), sent]))[0];
  }

  private async judgeImported(
    viewerId: MemberId,
    query: Query,
    { id, title }: ImportedSource,
    key: string,
  ): Promise<MessageHit | undefined> {
    const [message] = await loadImported(this.core.store, viewerId, id, [key]);
    if (!message || !matches(query, { ...message, authorId: message.isMine ? viewerId : undefined }))
      return undefined;
    const snippet = snippetOf(message.text, query.terms);
    return { ...message, kind: 'imported', conversation: { id, title }, snippet };
  }
}
