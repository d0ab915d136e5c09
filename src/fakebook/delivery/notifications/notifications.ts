import { loadComment } from '../../content/comments/thread.ts';
import type { Comment } from '../../model/comment.ts';
import type { GroupRef } from '../../model/group.ts';
import { type MemberId, toIds } from '../../model/ids.ts';
import type { Person } from '../../model/person.ts';
import type { Post } from '../../model/post.ts';
import type { Reaction } from '../../model/reaction.ts';
import { canSee } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import { loadPost } from '../../storage/records/posts.ts';
import { NOTIFICATIONS_KEPT } from './notifier.ts';
import { formatTopic, parseTopic, type Topic } from './topic.ts';

/** Two are named; a few more are read in case the viewer cannot see those. */
const ACTORS_READ = 5;

export interface Notification extends Topic {
  /** The latest who did it, never empty. */
  actors: Person[];
  actorCount: number;
  at: number;
  unread: boolean;
  post?: Post;
  group?: GroupRef;
  /** Of a deleted event, while it is kept. */
  title?: string;
  /** What a host wrote to their guests. */
  message?: Comment;
  /** Of those who reacted to a post, if all chose the same. */
  reaction?: Reaction;
}

/** Reading notifications. */
export class Notifications {
  constructor(private readonly core: Core) {}

  /** Latest first. One about a post that the viewer can no longer see is left out. */
  async list(viewerId: MemberId): Promise<Notification[]> {
    const { redis, keys } = this.core.store;
    return this.read(viewerId, await redis.zrange(keys.unreadNotifications(viewerId), '0', '-1'));
  }

  /** Lists them and marks them as seen. The marks go first, so whatever arrives meanwhile stays unread. */
  async open(viewerId: MemberId): Promise<Notification[]> {
    const { store } = this.core;
    const key = store.keys.unreadNotifications(viewerId);
    const [unread] = await store.atomically((multi) => multi.zrange(key, '0', '-1').del(key));
    const [items] = await Promise.all([
      this.read(viewerId, unread as string[]),
      this.core.signals.send({ kind: 'badges', to: [viewerId] }),
    ]);
    return items;
  }

  private async read(viewerId: MemberId, unread: string[]): Promise<Notification[]> {
    const { store, people } = this.core;
    const names = await store.redis.zrevrange(store.keys.notifications(viewerId), 0, NOTIFICATIONS_KEPT - 1);
    const rows = await Promise.all(names.map((name) => this.readTopic(viewerId, parseTopic(name))));
    const [viewer, reactions] = await Promise.all([
      people.aroundPosts(
        viewerId,
        rows.flatMap(({ post }) => post ?? []),
        rows.flatMap(({ actorIds }) => actorIds),
        rows.flatMap(({ topic }) => topic.groupId ?? []),
      ),
      Promise.all(rows.map(({ topic, actorIds, count }) => this.sharedReaction(topic, actorIds, count))),
    ]);

    return rows.flatMap(({ topic, actorIds, count, at, post, title, message }, index): Notification[] => {
      const actors = viewer.persons(actorIds);
      const needsPost = topic.postId && topic.kind !== 'eventDeleted';
      if (actors.length === 0 || (needsPost && !(post && canSee(viewer, post)))) return [];
      const group = viewer.group(topic.groupId ?? post?.groupId);
      if (topic.groupId && !group) return [];
      const actorCount = count - (actorIds.length - actors.length);
      return [
        {
          ...topic,
          actors,
          actorCount,
          at,
          post,
          title,
          message,
          group,
          reaction: reactions[index],
          unread: unread.includes(formatTopic(topic)),
        },
      ];
    });
  }

  /** Read afresh, since a reaction can be changed. Undefined too if there are more actors than were read. */
  private async sharedReaction(
    { kind, postId }: Topic,
    actorIds: MemberId[],
    count: number,
  ): Promise<Reaction | undefined> {
    if (kind !== 'like' || !postId || count > actorIds.length || actorIds.length === 0) return undefined;
    const { redis, keys } = this.core.store;
    const chosen = await redis.hmget(keys.reactions(postId), ...actorIds.map(String));
    return new Set(chosen).size === 1 ? ((chosen[0] ?? 'like') as Reaction) : undefined;
  }

  private async readTopic(viewerId: MemberId, topic: Topic) {
    const { store } = this.core;
    const key = store.keys.notificationActors(viewerId, formatTopic(topic));
    const [actors, count, at, post, title, message] = await Promise.all([
      store.redis.zrevrange(key, 0, ACTORS_READ - 1),
      store.redis.zcard(key),
      store.redis.zscore(store.keys.notifications(viewerId), formatTopic(topic)),
      topic.postId && loadPost(store, topic.postId),
      topic.kind === 'eventDeleted' ? store.redis.get(store.keys.deletedTitle(topic.postId ?? 0)) : null,
      topic.kind === 'eventMessage'
        ? topic.postId && topic.commentId && loadComment(store, topic.postId, topic.commentId)
        : undefined,
    ]);
    return {
      topic,
      actorIds: toIds<MemberId>(actors),
      count,
      at: Number(at),
      post,
      title: title ?? undefined,
      message,
    };
  }
}
