import { NotFound } from '../../model/errors.ts';
import type { ConversationId, MemberId } from '../../model/ids.ts';
import type { Person } from '../../model/person.ts';
import type { Core } from '../../storage/core.ts';
import { fillPage, type Page } from '../../storage/paging.ts';
import { readTimelines } from '../../storage/timelines.ts';
import { type Conversation, type Message, nameFor, readConversations } from './conversation.ts';
import { membersIn, type VisiblePart, visiblePart } from './visible-part.ts';

const MESSAGES_PER_PAGE = 40;

/** Counting reads each message, to learn who sent it. */
const MOST_UNREAD_COUNTED = 1000;

export interface MessageView extends Message {
  sender: Person;
  isMine: boolean;
  /** The others for whom this is the last message seen. */
  seenBy: Person[];
  added: Person[];
}

export interface ConversationView
  extends Pick<Conversation, 'id' | 'kind' | 'name' | 'seenUpTo' | 'isMuted'> {
  /** Only messages that the viewer may see count. */
  unread: number;
  others: Person[];
  /** Oldest first. */
  messages: MessageView[];
  /** The number of the newest message read, whether or not it is shown. */
  lastNumber: number;
  /** The cursor of the messages before these, if there are any. */
  earlier?: number;
}

function viewOf(
  conversation: Conversation,
  { viewer, messages: visible }: VisiblePart,
  count: number,
): ConversationView {
  const { id, kind, seenUpTo, unreadFrom, isMuted, seen } = conversation;
  const name = nameFor(viewer, conversation);
  const others = viewer.persons(conversation.participantIds.filter((memberId) => memberId !== viewer.id));
  const shown = visible.slice(-count);
  const messages = shown.flatMap((message): MessageView[] => {
    const sender = viewer.person(message.senderId);
    const seenBy = others.filter(
      (other) => other.id !== message.senderId && seen.get(other.id) === message.number,
    );
    return sender
      ? [
          {
            ...message,
            sender,
            isMine: sender.id === viewer.id,
            seenBy,
            added: viewer.persons(message.addedIds ?? []),
          },
        ]
      : [];
  });
  const earlier = visible.length > count ? shown[0]?.number : undefined;
  // Those in view may lie behind more hidden messages than are counted.
  const unread = Math.max(
    viewer.persons(unreadFrom).length,
    visible.filter(({ number }) => number > seenUpTo).length,
  );
  return {
    id,
    kind,
    name,
    unread,
    seenUpTo,
    isMuted,
    others,
    messages,
    lastNumber: conversation.messages.at(-1)?.number ?? 0,
    earlier,
  };
}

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
    const [conversation] = await this.read(viewerId, [id], count, before);
    if (!conversation) throw new NotFound();
    return conversation;
  }

  /** A conversation with only its last message. */
  summary(viewerId: MemberId, id: ConversationId): Promise<ConversationView> {
    return this.get(viewerId, id, undefined, 1);
  }

  async message(viewerId: MemberId, id: ConversationId, number: number): Promise<MessageView> {
    const [message] = (await this.get(viewerId, id, number + 1, 1)).messages;
    if (message?.number !== number) throw new NotFound();
    return message;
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
    before?: number,
  ): Promise<(ConversationView | undefined)[]> {
    const { store, people } = this.core;
    const readings = ids.map((id) => ({ id, memberId: viewerId }));
    const found = await readConversations(store, readings, count + 1, {
      before,
      mostUnread: MOST_UNREAD_COUNTED,
    });
    const viewer = await people.around(viewerId, found.filter((one) => one !== undefined).flatMap(membersIn));
    return Promise.all(
      found.map(async (conversation) => {
        const part = conversation && (await visiblePart(store, viewer, conversation, count + 1));
        return part && viewOf(conversation, part, count);
      }),
    );
  }
}
