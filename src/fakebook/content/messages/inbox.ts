import { NotFound } from '../../model/errors.ts';
import type { ConversationId, MemberId } from '../../model/ids.ts';
import type { Viewer } from '../../model/viewer.ts';
import type { Core } from '../../storage/core.ts';
import { fillPage, type Page } from '../../storage/paging.ts';
import { readTimelines } from '../../storage/timelines.ts';
import { type Conversation, isHiddenFrom, readConversations } from './conversation.ts';
import {
  type ConversationView,
  conversationView,
  type FoundMessage,
  headingOf,
  type Revised,
} from './conversation-view.ts';
import { type MessageView, messageView } from './message-view.ts';
import { membersIn, visiblePart } from './visible-part.ts';

const MESSAGES_PER_PAGE = 40;

/** Counting reads each message, to learn who sent it. */
const MOST_UNREAD_COUNTED = 1000;

export type { ConversationView, FoundMessage, MessageView, Revised };

/** Reading conversations. One that the viewer is not part of is not found. */
export class Inbox {
  constructor(private readonly core: Core) {}

  /** The viewer's conversations, latest first, each with its last message. */
  list(viewerId: MemberId, cursor?: string): Promise<Page<ConversationView>> {
    const { store } = this.core;
    return fillPage(
      cursor,
      (after, count) => readTimelines(store, [store.keys.inbox(viewerId)], after, count),
      (entries) =>
        this.read(
          viewerId,
          entries.map((entry) => entry.id as ConversationId),
          1,
        ),
    );
  }

  /** A conversation with its last messages, or those before message number `before`. */
  async get(
    viewerId: MemberId,
    id: ConversationId,
    before?: number,
    count = MESSAGES_PER_PAGE,
  ): Promise<ConversationView> {
    const [conversation] = await this.read(viewerId, [id], count, { before, withDeleted: true });
    if (!conversation) throw new NotFound();
    return conversation;
  }

  /** A conversation with message number `at` in the middle. */
  around(viewerId: MemberId, id: ConversationId, at: number): Promise<ConversationView> {
    return this.get(viewerId, id, at + MESSAGES_PER_PAGE / 2);
  }

  /** A conversation with the messages that follow number `after`. */
  async after(viewerId: MemberId, id: ConversationId, after: number): Promise<ConversationView> {
    const conversation = await this.get(viewerId, id, after + MESSAGES_PER_PAGE + 1);
    const messages = conversation.messages.filter(({ number }) => number > after);
    const earlier = messages.length < conversation.messages.length ? after + 1 : conversation.earlier;
    return { ...conversation, messages, earlier };
  }

  /** A conversation with only its last message, or last few. Deleted ones are passed over. */
  async summary(viewerId: MemberId, id: ConversationId, count = 1): Promise<ConversationView> {
    const [conversation] = await this.read(viewerId, [id], count);
    if (!conversation) throw new NotFound();
    return conversation;
  }

  async message(viewerId: MemberId, id: ConversationId, number: number): Promise<FoundMessage> {
    const [message] = await this.messages(viewerId, [{ conversationId: id, number }]);
    if (!message) throw new NotFound();
    return message;
  }

  /** Each of these messages, or undefined for one that the viewer may not see. */
  async messages(
    viewerId: MemberId,
    places: { conversationId: ConversationId; number: number }[],
    { withDeleted = false } = {},
  ): Promise<(FoundMessage | undefined)[]> {
    if (places.length === 0) return [];
    const found = await readConversations(
      this.core.store,
      places.map(({ conversationId, number }) => ({
        id: conversationId,
        memberId: viewerId,
        before: number + 1,
      })),
      1,
    );
    const viewer = await this.viewerOf(viewerId, found);
    return places.map(({ number }, index) => {
      const conversation = found[index];
      const message = conversation?.messages.find((one) => one.number === number);
      if (!conversation || !message || isHiddenFrom(viewer, conversation)) return undefined;
      const view = withDeleted || !message.isDeleted ? messageView(viewer, conversation, message) : undefined;
      return view && { ...view, conversation: headingOf(viewer, conversation) };
    });
  }

  /** What has changed since an open page was at this revision. Undefined if that is more than a page of messages. */
  async revisedSince(
    viewerId: MemberId,
    { id, revision }: ConversationView,
    since: number,
  ): Promise<Revised | undefined> {
    if (since >= revision) return { messages: [], gone: [] };
    const { redis, keys } = this.core.store;
    const limit = MESSAGES_PER_PAGE + 1;
    const numbers = await redis.zrangebyscore(
      keys.messageRevisions(id),
      `(${since}`,
      '+inf',
      'LIMIT',
      0,
      limit,
    );
    if (numbers.length === limit) return undefined;
    const places = numbers.map((number) => ({ conversationId: id, number: Number(number) }));
    const messages = await this.messages(viewerId, places, { withDeleted: true });
    return {
      messages: messages.filter((message) => message !== undefined),
      gone: numbers.filter((_, index) => !messages[index]).map(Number),
    };
  }

  /** The conversation of these two, once either has written. */
  async directWith(viewerId: MemberId, otherId: MemberId): Promise<ConversationId | undefined> {
    const { redis, keys } = this.core.store;
    const id = Number(
      await redis.hget(keys.directConversations(viewerId), String(otherId)),
    ) as ConversationId;
    return id && (await this.read(viewerId, [id], 1))[0] ? id : undefined;
  }

  private async read(
    viewerId: MemberId,
    ids: ConversationId[],
    count: number,
    { before, withDeleted }: { before?: number; withDeleted?: boolean } = {},
  ): Promise<(ConversationView | undefined)[]> {
    const { store } = this.core;
    const readings = ids.map((id) => ({ id, memberId: viewerId, before }));
    const found = await readConversations(store, readings, count + 1, MOST_UNREAD_COUNTED);
    const viewer = await this.viewerOf(viewerId, found);
    return Promise.all(
      found.map(async (conversation) => {
        const part =
          conversation && (await visiblePart(store, viewer, conversation, count + 1, { withDeleted }));
        return part && conversationView(conversation, part, count, before);
      }),
    );
  }

  private viewerOf(viewerId: MemberId, found: (Conversation | undefined)[]): Promise<Viewer> {
    return this.core.people.around(viewerId, found.filter((one) => one !== undefined).flatMap(membersIn));
  }
}
