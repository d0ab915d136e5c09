import { type Line, messageLine } from '../../wording/alerts.ts';
import { sentenceOf, tell } from '../../wording/notifications.ts';
import type { Core } from '../core.ts';
import { NotFound } from '../errors.ts';
import { type ConversationId, type MemberId, toIds } from '../ids.ts';
import { formatTopic } from '../notifications/topic.ts';
import type { AlertParts } from './parts.ts';

/** The last message may be a note of a change. */
const MESSAGES_LOOKED_AT = 5;

export interface UnreadItem extends Line {
  /** Names the notification or conversation. */
  key: string;
  at: number;
}

/** What a member has not read. It goes through the readers that pages use, so it holds only what they may see now. */
export class Unread {
  constructor(
    private readonly core: Core,
    private readonly parts: AlertParts,
  ) {}

  /** Latest first. */
  async of(memberId: MemberId): Promise<UnreadItem[]> {
    const { redis, keys } = this.core.store;
    const ids = toIds<ConversationId>(await redis.smembers(keys.unreadConversations(memberId)));
    const lists = await Promise.all([
      this.notifications(memberId),
      ...ids.map((id) => this.lastMessage(memberId, id)),
    ]);
    return lists.flat().sort((a, b) => b.at - a.at);
  }

  private async notifications(memberId: MemberId): Promise<UnreadItem[]> {
    const unread = (await this.parts.notifications.list(memberId)).filter((item) => item.unread);
    return unread.map((item) => {
      const told = tell(item, memberId);
      return {
        key: formatTopic(item),
        at: item.at,
        title: sentenceOf(told),
        quote: told.quote,
        path: told.path,
      };
    });
  }

  private async lastMessage(memberId: MemberId, id: ConversationId): Promise<UnreadItem[]> {
    try {
      const conversation = await this.parts.inbox.get(memberId, id, undefined, MESSAGES_LOOKED_AT);
      const last = conversation.messages.findLast(
        ({ number, isMine, change }) => number > conversation.seenUpTo && !isMine && !change,
      );
      if (!last || conversation.isMuted) return [];
      return [{ key: `conversation:${id}`, at: last.sentAt, ...messageLine(conversation, last) }];
    } catch (error) {
      if (error instanceof NotFound) return [];
      throw error;
    }
  }
}
