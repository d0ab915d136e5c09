import { refusals } from '../../wording/refusals.ts';
import type { Core } from '../core.ts';
import { Refusal } from '../errors.ts';
import { dropFeed } from '../feeds/feed-cache.ts';
import { type ConversationId, type MemberId, type PostId, toIds } from '../ids.ts';
import type { Delivery } from '../messages/delivery.ts';
import type { Inbox } from '../messages/inbox.ts';
import { MESSAGES_FROM } from '../messages/welcome.ts';
import type { Person } from '../people.ts';
import type { PostReader } from '../posts/reader.ts';

/** Hearing less, without anyone knowing. */
export class Quiet {
  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
    private readonly inbox: Inbox,
    private readonly delivery: Delivery,
  ) {}

  /** Keeps a member's posts out of the feed. Their profile still shows them. */
  async muteMember(actorId: MemberId, otherId: MemberId, isMuted: boolean): Promise<void> {
    const { store, people } = this.core;
    if (actorId === otherId) throw new Refusal(refusals.notYourself);
    await people.get(actorId, otherId);
    await store.redis[isMuted ? 'sadd' : 'srem'](store.keys.muted(actorId), otherId);
    await dropFeed(store, actorId);
  }

  async mutedMembers(viewerId: MemberId): Promise<Person[]> {
    const { store, people } = this.core;
    const ids = toIds<MemberId>(await store.redis.smembers(store.keys.muted(viewerId)));
    return (await people.around(viewerId, ids)).persons(ids);
  }

  /** Stops all notifications about a post and its comments. */
  async muteThread(actorId: MemberId, postId: PostId, isMuted: boolean): Promise<void> {
    const { redis, keys } = this.core.store;
    await this.reader.visible(actorId, postId);
    await redis.sadd(keys.touchedPosts(actorId), postId);
    await redis[isMuted ? 'sadd' : 'srem'](keys.mutedBy(postId), actorId);
  }

  /** Keeps a conversation off the badge. */
  async muteConversation(actorId: MemberId, id: ConversationId, isMuted: boolean): Promise<void> {
    const { redis, keys } = this.core.store;
    await this.inbox.summary(actorId, id);
    await this.delivery.rightAfter({ conversationId: id }, () =>
      isMuted
        ? redis.hset(keys.conversation(id), `muted:${actorId}`, 1)
        : redis.hdel(keys.conversation(id), `muted:${actorId}`),
    );
  }

  async takeMessagesFrom(actorId: MemberId, who: string): Promise<void> {
    if (!MESSAGES_FROM.some((choice) => choice === who))
      throw new Refusal(refusals.badField('messagesFrom'), 'messagesFrom');
    await this.core.store.redis.hset(this.core.store.keys.account(actorId), 'messagesFrom', who);
  }
}
