import { isDeepStrictEqual } from 'node:util';
import { script } from '../../../platform/redis/script.ts';
import { NotFound, Refusal } from '../../model/errors.ts';
import type { MemberId, PostId } from '../../model/ids.ts';
import { isClosed, letterOf } from '../../model/poll.ts';
import { canSee } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import { loadPost, touchedBy } from '../../storage/records/posts.ts';
import { checkEach, forEachId, type Upkeep } from '../../storage/upkeep.ts';
import type { PostReader } from '../posts/reader.ts';

const voteScript = script<boolean>('fakebook/content/polls/vote.lua');

/** Voting. Members see the totals and their own votes, never who else chose what. */
export class Polls {
  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
  ) {}

  /** `option` counts from 0. `askedAt` is the `editedAt` of the question that the member read, or 0 if it had none. */
  async vote(
    memberId: MemberId,
    postId: PostId,
    option: number,
    isFor = true,
    askedAt?: number,
  ): Promise<void> {
    const { redis, keys } = this.core.store;
    const { post, record } = await this.reader.visible(memberId, postId);
    const { poll, editedAt = 0 } = post;
    if (!poll) throw new NotFound();
    if (isClosed(poll)) throw new Refusal({ code: 'poll-closed' });
    if (askedAt !== undefined && askedAt !== editedAt) throw new Refusal({ code: 'poll-changed' });
    if (poll.options[option] === undefined) throw new Refusal({ code: 'bad-field', field: 'option' });
    const [, isCounted] = await this.core.facts.state('voted', { postId }, () =>
      Promise.all([
        redis.sadd(keys.touchedPosts(memberId), postId),
        this.write(memberId, postId, letterOf(option), isFor, poll.isMultiple, record),
      ]),
    );
    if (!isCounted) await this.vote(memberId, postId, option, isFor, editedAt);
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
      const { store, people } = this.core;
      const votes = [];
      for (const postId of await touchedBy(store, memberId)) {
        const mine = await store.redis.hget(store.keys.votes(postId), String(memberId));
        const post = mine ? await loadPost(store, postId) : undefined;
        if (!post?.poll) continue;
        const options = canSee(await people.aroundPosts(memberId, [post]), post) ? post.poll.options : [];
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
    record = '',
  ): Promise<boolean> {
    const { store } = this.core;
    return store.run(voteScript, {
      keys: [store.keys.post(postId), store.keys.votes(postId)],
      args: [memberId, letter, Number(isFor), Number(isMultiple), record],
    });
  }

  private async recount(id: PostId): Promise<{ isRight: boolean; tally: Record<string, number> }> {
    const { counts = '{}', ...votes } = await this.core.store.redis.hgetall(this.core.store.keys.votes(id));
    const tally: Record<string, number> = {};
    for (const letter of Object.values(votes).join('')) tally[letter] = (tally[letter] ?? 0) + 1;
    return { isRight: isDeepStrictEqual(tally, JSON.parse(counts)), tally };
  }
}
