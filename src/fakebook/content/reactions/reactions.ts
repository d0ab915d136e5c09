import { type Call, script } from '../../../platform/redis/script.ts';
import { isLeftBehind } from '../../model/album.ts';
import { NotFound, Refusal } from '../../model/errors.ts';
import type { CommentId, MemberId, PostId } from '../../model/ids.ts';
import type { Person } from '../../model/person.ts';
import { REACTIONS, type Reaction } from '../../model/reaction.ts';
import type { Core } from '../../storage/core.ts';
import { fillPage, type Page } from '../../storage/paging.ts';
import type { Store } from '../../storage/store.ts';
import { readTimelines } from '../../storage/timelines.ts';
import { loadComment } from '../comments/thread.ts';
import type { PostReader } from '../posts/reader.ts';

export const reactScript = script<boolean>('fakebook/content/reactions/react.lua');
const likeCommentScript = script<boolean>('fakebook/content/reactions/like-comment.lua');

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

/** Reactions to posts, and likes of comments. */
export class Reactions {
  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
  ) {}

  /** Liking again with another reaction changes it. */
  async like(memberId: MemberId, postId: PostId, typed = 'like'): Promise<void> {
    const reaction = REACTIONS.find((known) => known === typed);
    if (!reaction) throw new Refusal({ code: 'bad-reaction' }, 'reaction');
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
    const [comment, existing, { post }] = await Promise.all([
      loadComment(store, postId, commentId),
      redis.zscore(keys.commentLikes(postId), `${commentId}:${memberId}`),
      this.reader.visible(memberId, postId),
    ]);
    if (!comment || isLeftBehind(post, comment.authorId, comment.writtenAt)) throw new NotFound();
    await people.get(memberId, comment.authorId);
    if (liked === (existing !== null)) return;

    await this.core.facts.state(
      'comment-like-changed',
      { postId, commentId, memberId, at: Date.now() },
      async () => {
        await redis.sadd(keys.touchedPosts(memberId), postId);
        const call = {
          keys: [keys.commentRecords(postId), keys.commentLikes(postId)],
          args: [commentId, memberId],
        };
        if (liked) await store.run(likeCommentScript, call);
        else await redis.zrem(keys.commentLikes(postId), `${commentId}:${memberId}`);
      },
    );
  }

  /** Who liked a post, latest first. */
  async likers(viewerId: MemberId, postId: PostId, cursor?: string): Promise<Page<Liker>> {
    const { store, people } = this.core;
    const { post } = await this.reader.visible(viewerId, postId);
    return fillPage(
      cursor,
      (after, count) => readTimelines(store, [store.keys.likes(postId)], after, count),
      async (entries) => {
        const ids = entries.map((entry) => entry.id as MemberId);
        const [viewer, reactions] = await Promise.all([
          people.around(viewerId, ids),
          Promise.all(ids.map((id) => store.redis.hget(store.keys.reactions(postId), String(id)))),
        ]);
        return ids.map((id, index) => {
          const person = isLeftBehind(post, id, entries[index]?.at ?? 0) ? undefined : viewer.person(id);
          return person && { ...person, reaction: (reactions[index] ?? 'like') as Reaction };
        });
      },
      LIKERS_PER_PAGE,
    );
  }

  private async react(memberId: MemberId, postId: PostId, reaction: Reaction | ''): Promise<void> {
    const { store } = this.core;
    await this.reader.visible(memberId, postId);
    await this.core.facts.state('like-changed', { postId, memberId }, async () => {
      const [, found] = await Promise.all([
        store.redis.sadd(store.keys.touchedPosts(memberId), postId),
        store.run(reactScript, reactCall(store, postId, memberId, reaction, Date.now())),
      ]);
      if (!found) throw new NotFound();
    });
  }
}
