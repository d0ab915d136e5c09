import { type Call, script } from '../../redis/script.ts';
import type { Store } from '../../redis/store.ts';
import { refusals } from '../../wording/refusals.ts';
import { loadComment } from '../comments/comment.ts';
import { converge } from '../converge.ts';
import type { Core } from '../core.ts';
import { NotFound, Refusal } from '../errors.ts';
import type { CommentId, MemberId, PostId } from '../ids.ts';
import type { Notifier } from '../notifications/notifier.ts';
import { fillPage, type Page } from '../paging.ts';
import type { Person } from '../people.ts';
import { loadPost } from '../posts/post.ts';
import type { PostReader } from '../posts/reader.ts';
import type { Task } from '../tasks.ts';
import { readTimelines } from '../timelines.ts';
import { REACTIONS, type Reaction } from './reaction.ts';

export const reactScript = script<boolean>('react');
const likeCommentScript = script<boolean>('like-comment');

const LIKERS_PER_PAGE = 50;

export function reactCall(
  { keys }: Store,
  postId: PostId,
  memberId: MemberId,
  reaction: Reaction | '',
  at: number,
): Call {
  return {
    keys: [keys.post(postId), keys.likes(postId), keys.reactions(postId)],
    args: [memberId, reaction, at],
  };
}

export interface Liker extends Person {
  reaction: Reaction;
}

interface Like {
  postId: PostId;
  memberId: MemberId;
}

interface CommentLike extends Like {
  commentId: CommentId;
  at: number;
}

export class Likes {
  private readonly changed: Task<Like>;
  private readonly changedOnComment: Task<CommentLike>;

  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
    private readonly notifier: Notifier,
  ) {
    this.changed = core.tasks.define('like-changed', (like) => this.notifyAuthor(like));
    this.changedOnComment = core.tasks.define('comment-like-changed', (like) => this.notifyCommenter(like));
  }

  /** Liking again with another reaction changes it. */
  async like(memberId: MemberId, postId: PostId, typed = 'like'): Promise<void> {
    const reaction = REACTIONS.find((known) => known === typed);
    if (!reaction) throw new Refusal(refusals.badReaction, 'reaction');
    await this.react(memberId, postId, reaction);
  }

  unlike(memberId: MemberId, postId: PostId): Promise<void> {
    return this.react(memberId, postId, '');
  }

  async setOnComment(
    memberId: MemberId,
    postId: PostId,
    commentId: CommentId,
    liked: boolean,
  ): Promise<void> {
    const { store, people } = this.core;
    const { redis, keys } = store;
    const [comment, existing] = await Promise.all([
      loadComment(store, postId, commentId),
      redis.zscore(keys.commentLikes(postId), `${commentId}:${memberId}`),
      this.reader.visible(memberId, postId),
    ]);
    if (!comment) throw new NotFound();
    await people.get(memberId, comment.authorId);
    if (liked === (existing !== null)) return;

    await this.changedOnComment.after({ postId, commentId, memberId, at: Date.now() }, async () => {
      await redis.sadd(keys.touchedPosts(memberId), postId);
      const call = {
        keys: [keys.commentRecords(postId), keys.commentLikes(postId)],
        args: [commentId, memberId],
      };
      if (liked) await store.run(likeCommentScript, call);
      else await redis.zrem(keys.commentLikes(postId), `${commentId}:${memberId}`);
    });
  }

  /** Who liked a post, latest first. */
  async likers(viewerId: MemberId, postId: PostId, cursor?: string): Promise<Page<Liker>> {
    const { store, people } = this.core;
    await this.reader.visible(viewerId, postId);
    return fillPage(
      cursor,
      (after, count) => readTimelines(store, [store.keys.likes(postId)], after, count),
      async (entries) => {
        const ids = entries.map((entry) => entry.id as MemberId);
        const [circle, reactions] = await Promise.all([
          people.around(viewerId, ids),
          Promise.all(ids.map((id) => store.redis.hget(store.keys.reactions(postId), String(id)))),
        ]);
        return ids.map((id, index) => {
          const person = circle.person(id);
          return person && { ...person, reaction: (reactions[index] ?? 'like') as Reaction };
        });
      },
      LIKERS_PER_PAGE,
    );
  }

  private async react(memberId: MemberId, postId: PostId, reaction: Reaction | ''): Promise<void> {
    const { store } = this.core;
    await this.reader.visible(memberId, postId);
    await this.changed.after({ postId, memberId }, async () => {
      const [, found] = await Promise.all([
        store.redis.sadd(store.keys.touchedPosts(memberId), postId),
        store.run(reactScript, reactCall(store, postId, memberId, reaction, Date.now())),
      ]);
      if (!found) throw new NotFound();
    });
  }

  private async notifyAuthor({ postId, memberId }: Like): Promise<void> {
    const { store } = this.core;
    await this.core.signals.postChanged(postId);
    const post = await loadPost(store, postId);
    if (!post) return;
    await converge(
      () => store.redis.zscore(store.keys.likes(postId), memberId),
      (likedAt) =>
        likedAt
          ? this.notifier.tell([post.authorId], post, { kind: 'like' }, memberId, Number(likedAt))
          : this.notifier.retract(post.authorId, { kind: 'like', postId }, memberId),
    );
  }

  private async notifyCommenter({ postId, commentId, memberId, at }: CommentLike): Promise<void> {
    const { store } = this.core;
    await this.core.signals.postChanged(postId);
    const [post, comment] = await Promise.all([
      loadPost(store, postId),
      loadComment(store, postId, commentId),
    ]);
    if (!post || !comment) return;
    const topic = { kind: 'commentLike', postId, commentId } as const;
    await converge(
      () => store.redis.zscore(store.keys.commentLikes(postId), `${commentId}:${memberId}`),
      (liked) =>
        liked === null
          ? this.notifier.retract(comment.authorId, topic, memberId)
          : this.notifier.tell([comment.authorId], post, topic, memberId, at),
    );
  }
}
