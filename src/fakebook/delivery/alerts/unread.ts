import { NotFound } from '../../model/errors.ts';
import { type ConversationId, type MemberId, toIds } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { formatTopic } from '../notifications/topic.ts';
import { describeNotification, sentenceOf } from '../notifications/wording.ts';
import type { AlertDependencies } from './dependencies.ts';
import { type Line, messageLine } from './wording.ts';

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
    private readonly dependencies: AlertDependencies,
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
    const unread = (await this.dependencies.notifications.list(memberId)).filter((item) => item.unread);
    return unread.map((item) => {
      const told = describeNotification(item, memberId);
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
      const conversation = await this.dependencies.inbox.summary(memberId, id, MESSAGES_LOOKED_AT);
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
