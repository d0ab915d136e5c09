import type { Inbox } from '../../content/messages/inbox.ts';
import { MESSAGES_FROM } from '../../content/messages/permission.ts';
import type { PostReader } from '../../content/posts/reader.ts';
import { dropFeed } from '../../delivery/feeds/feed-cache.ts';
import { Refusal } from '../../model/errors.ts';
import { type ConversationId, type MemberId, type PostId, toIds } from '../../model/ids.ts';
import type { Person } from '../../model/person.ts';
import type { Core } from '../../storage/core.ts';

/** Muting a member, a post or a conversation. Nobody else is told. */
export class Mutes {
  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
    private readonly inbox: Inbox,
  ) {}

  /** Keeps a member's posts out of the feed. Their profile still shows them. */
  async muteMember(actorId: MemberId, otherId: MemberId, isMuted: boolean): Promise<void> {
    const { store, people } = this.core;
    if (actorId === otherId) throw new Refusal({ code: 'not-yourself' });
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
    await this.core.facts.state('conversation-changed', { conversationId: id }, () =>
      isMuted
        ? redis.hset(keys.conversation(id), `muted:${actorId}`, 1)
        : redis.hdel(keys.conversation(id), `muted:${actorId}`),
    );
  }

  async takeMessagesFrom(actorId: MemberId, who: string): Promise<void> {
    if (!MESSAGES_FROM.some((choice) => choice === who))
      throw new Refusal({ code: 'bad-field', field: 'messagesFrom' }, 'messagesFrom');
    await this.core.store.redis.hset(this.core.store.keys.account(actorId), 'messagesFrom', who);
  }
}
