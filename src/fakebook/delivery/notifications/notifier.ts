import { inBatches } from '../../../platform/batches.ts';
import { fromLua, type LuaList, script } from '../../../platform/redis/script.ts';
import type { MemberId, PostId } from '../../model/ids.ts';
import type { Post } from '../../model/post.ts';
import { canSee } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import { loadPosts } from '../../storage/records/posts.ts';
import { formatTopic, parseTopic, type Topic } from './topic.ts';

const notifyScript = script<LuaList<string> | false>('fakebook/delivery/notifications/notify.lua');
const retractScript = script<boolean>('fakebook/delivery/notifications/retract-notification.lua');

/** A member keeps their latest notifications only: all fit on one page. */
export const NOTIFICATIONS_KEPT = 100;

const BATCH_SIZE = 100;

/** A large group's members are served some at a time, so that pages are not kept waiting behind them. */
async function forEachInBatches<Item>(items: Item[], work: (item: Item) => Promise<void>): Promise<void> {
  for (const batch of inBatches(items, BATCH_SIZE)) await Promise.all(batch.map(work));
}

/** Writing notifications. Every call may be repeated without effect. */
export class Notifier {
  constructor(private readonly core: Core) {}

  /** Notifies of something done at `at`, or, with no time, takes that back. */
  async set(memberId: MemberId, topic: Topic, actorId: MemberId, at: number | undefined): Promise<void> {
    if (!at) return this.retract(memberId, topic, actorId);
    const name = formatTopic(topic);
    const call = { keys: this.keysOf(memberId, name), args: [name, actorId, at, NOTIFICATIONS_KEPT] };
    const overflow = await this.core.store.run(notifyScript, call);
    if (!overflow) return;
    await Promise.all(fromLua(overflow).map((old) => this.retract(memberId, parseTopic(old))));
    await Promise.all([
      this.core.signals.send({ kind: 'badges', to: [memberId] }),
      this.core.facts.now('unread-changed', { memberIds: [memberId] }),
    ]);
  }

  /** Notifies those of these members who may see both the post and the actor, and want to hear. */
  tell(memberIds: MemberId[], post: Post, about: Topic, actorId: MemberId, at: number): Promise<void> {
    return forEachInBatches(
      memberIds.filter((id) => id !== actorId),
      (id) => this.tellOne(id, post, about, actorId, at),
    );
  }

  /** The same for what nobody did, such as a time coming: each member is their own actor. */
  remind(memberIds: MemberId[], post: Post, about: Topic, at: number): Promise<void> {
    return forEachInBatches(memberIds, (id) => this.tellOne(id, post, about, id, at));
  }

  private async tellOne(
    memberId: MemberId,
    post: Post,
    about: Topic,
    actorId: MemberId,
    at: number,
  ): Promise<void> {
    const { store, people } = this.core;
    const { redis, keys } = store;
    const topic = { ...about, postId: post.id };
    const [viewer, isMuted, level] = await Promise.all([
      people.aroundPosts(memberId, [post], [actorId]),
      redis.sismember(keys.mutedBy(post.id), memberId),
      post.groupId && redis.hget(keys.groupLevels(post.groupId), String(memberId)),
    ]);
    if (isMuted || level === 'none' || !canSee(viewer, post) || !viewer.canSeeMember(actorId)) return;
    await redis.sadd(keys.notified(post.id), `${memberId} ${formatTopic(topic)}`);
    await this.set(memberId, topic, actorId, at);
    // The post's deletion may have swept up just before this was written.
    if (await redis.exists(keys.post(post.id))) return;
    if (await redis.exists(keys.trashed(post.id))) return this.markHiddenAsRead(memberId);
    await this.retract(memberId, topic);
    await this.retractAbout(post.id, () => true);
  }

  /** Takes one actor, or all, out of a notification. */
  async retract(memberId: MemberId, topic: Topic, actorId?: MemberId): Promise<void> {
    const name = formatTopic(topic);
    await this.core.store.run(retractScript, {
      keys: this.keysOf(memberId, name),
      args: [name, actorId ?? ''],
    });
    await this.core.signals.send({ kind: 'badges', to: [memberId] });
  }

  /** The same for everyone who was notified about a post under a matching topic. */
  async retractAbout(
    postId: PostId,
    matches: (topic: Topic, memberId: MemberId) => boolean,
    actorId?: MemberId,
  ): Promise<void> {
    const { redis, keys } = this.core.store;
    const retractOne = async (entry: string): Promise<void> => {
      const [memberId, name = ''] = entry.split(' ');
      const topic = parseTopic(name);
      if (!matches(topic, Number(memberId) as MemberId)) return;
      await this.retract(Number(memberId) as MemberId, topic, actorId);
      if (!actorId) await redis.srem(keys.notified(postId), entry);
    };
    await forEachInBatches(await redis.smembers(keys.notified(postId)), retractOne);
  }

  /** Takes an actor out of all of a member's notifications. */
  async forget(memberId: MemberId, actorId: MemberId): Promise<void> {
    const names = await this.core.store.redis.zrange(this.core.store.keys.notifications(memberId), '0', '-1');
    await Promise.all(names.map((name) => this.retract(memberId, parseTopic(name), actorId)));
  }

  /** Takes off a member's badge whatever is about a post that they can no longer see. */
  async markHiddenAsRead(memberId: MemberId): Promise<void> {
    const { store, people, signals } = this.core;
    const unread = store.keys.unreadNotifications(memberId);
    const topics = (await store.redis.zrange(unread, '0', '-1')).map(parseTopic);
    const posts = await loadPosts(
      store,
      topics.flatMap(({ postId }) => postId ?? []),
    );
    const viewer = await people.aroundPosts(memberId, posts);
    const visibleIds = posts.filter((post) => canSee(viewer, post)).map(({ id }) => id);
    const hidden = topics.filter(
      ({ kind, postId }) => postId && kind !== 'eventDeleted' && !visibleIds.includes(postId),
    );
    if (hidden.length > 0) await store.redis.zrem(unread, hidden.map(formatTopic));
    await signals.send({ kind: 'badges', to: [memberId] });
  }

  /** The same for everyone who was notified about this post. */
  async markReadWhereHidden(postId: PostId): Promise<void> {
    const entries = await this.core.store.redis.smembers(this.core.store.keys.notified(postId));
    const memberIds = new Set(entries.map((entry) => Number.parseInt(entry, 10) as MemberId));
    await forEachInBatches([...memberIds], (memberId) => this.markHiddenAsRead(memberId));
  }

  private keysOf(memberId: MemberId, topicName: string): string[] {
    const { keys } = this.core.store;
    return [
      keys.notifications(memberId),
      keys.unreadNotifications(memberId),
      keys.notificationActors(memberId, topicName),
    ];
  }
}
