import { isDeepStrictEqual } from 'node:util';
import { script } from '../../redis/script.ts';
import { refusals } from '../../wording/refusals.ts';
import type { Core } from '../core.ts';
import { NotFound, Refusal } from '../errors.ts';
import type { MemberId, PostId } from '../ids.ts';
import { loadPost, touchedBy } from '../posts/post.ts';
import type { PostReader } from '../posts/reader.ts';
import type { Task } from '../tasks.ts';
import { checkEach, forEachId, type Upkeep } from '../upkeep.ts';
import { isClosed, letterOf } from './poll.ts';

const voteScript = script<boolean>('vote');

/** Voting. Members see the totals and their own votes, never who else chose what. */
export class Polls {
  private readonly voted: Task<{ postId: PostId }>;

  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
  ) {
    this.voted = core.tasks.define('voted', ({ postId }) => core.signals.postChanged(postId));
  }

  /** `option` counts from 0. */
  async vote(memberId: MemberId, postId: PostId, option: number, isFor = true): Promise<void> {
    const { redis, keys } = this.core.store;
    const { poll } = (await this.reader.visible(memberId, postId)).post;
    if (!poll) throw new NotFound();
    if (isClosed(poll)) throw new Refusal(refusals.pollClosed);
    if (poll.options[option] === undefined) throw new Refusal(refusals.badField('option'));
    await this.voted.after({ postId }, () =>
      Promise.all([
        redis.sadd(keys.touchedPosts(memberId), postId),
        this.write(memberId, postId, letterOf(option), isFor, poll.isMultiple),
      ]),
    );
  }

  readonly upkeep: Upkeep = {
    name: 'polls',

    rebuild: () =>
      forEachId<PostId>(this.core.store, this.core.store.keys.nextPostId, async (id) => {
        const { isRight, tally } = await this.recount(id);
        if (!isRight)
          await this.core.store.redis.hset(this.core.store.keys.votes(id), 'counts', JSON.stringify(tally));
      }),

    check: () =>
      checkEach<PostId>(this.core.store, this.core.store.keys.nextPostId, async (id) => [
        !(await this.recount(id)).isRight && `The votes of post ${id} are counted wrongly.`,
      ]),

    export: async (memberId) => {
      const { store } = this.core;
      const votes = [];
      for (const postId of await touchedBy(store, memberId)) {
        const mine = await store.redis.hget(store.keys.votes(postId), String(memberId));
        const options = mine ? (await loadPost(store, postId))?.poll?.options : undefined;
        if (options)
          votes.push({ postId, options: options.filter((_, index) => mine?.includes(letterOf(index))) });
      }
      return { votes };
    },

    erase: async (memberId) => {
      for (const postId of await touchedBy(this.core.store, memberId))
        await this.write(memberId, postId, '', false);
    },
  };

  private write(
    memberId: MemberId,
    postId: PostId,
    letter: string,
    isFor: boolean,
    isMultiple = false,
  ): Promise<boolean> {
    const { store } = this.core;
    return store.run(voteScript, {
      keys: [store.keys.post(postId), store.keys.votes(postId)],
      args: [memberId, letter, Number(isFor), Number(isMultiple)],
    });
  }

  private async recount(id: PostId): Promise<{ isRight: boolean; tally: Record<string, number> }> {
    const { counts = '{}', ...votes } = await this.core.store.redis.hgetall(this.core.store.keys.votes(id));
    const tally: Record<string, number> = {};
    for (const letter of Object.values(votes).join('')) tally[letter] = (tally[letter] ?? 0) + 1;
    return { isRight: isDeepStrictEqual(tally, JSON.parse(counts)), tally };
  }
}
