import type { Core } from '../core.ts';
import { type MemberId, type PostId, toIds } from '../ids.ts';
import { checkEach, forEachId, type Upkeep } from '../upkeep.ts';
import { AUDIENCES, loadPost } from './post.ts';
import { indexPost, timelinesOf } from './spread.ts';

export function postsUpkeep({ store }: Core): Upkeep {
  const { redis, keys } = store;

  /** Entries in a member's timelines that no record accounts for. */
  async function strayEntries(memberId: MemberId): Promise<{ key: string; id: PostId }[]> {
    const timelines = [
      keys.authored(memberId),
      ...AUDIENCES.map((audience) => keys.wall(memberId, audience)),
    ];
    const strays = timelines.map(async (key) => {
      const ids = toIds<PostId>(await redis.zrange(key, '0', '-1'));
      const posts = await Promise.all(ids.map((id) => loadPost(store, id)));
      return ids.flatMap((id, index) => {
        const post = posts[index];
        return post && timelinesOf(store, post).includes(key) ? [] : [{ key, id }];
      });
    });
    return (await Promise.all(strays)).flat();
  }

  async function checkPost(id: PostId): Promise<(string | false)[]> {
    const post = await loadPost(store, id);
    if (!post) return [];
    const [hasAuthor, ...scores] = await Promise.all([
      redis.exists(keys.account(post.authorId)),
      ...timelinesOf(store, post).map((key) => redis.zscore(key, id)),
    ]);
    const isListed = scores.every((score) => score !== null && Number(score) === post.publishedAt);
    return [!hasAuthor && `Post ${id} has no author.`, !isListed && `Post ${id} is missing from a timeline.`];
  }

  return {
    name: 'posts',

    async rebuild() {
      await forEachId<MemberId>(store, keys.nextMemberId, async (memberId) => {
        await Promise.all((await strayEntries(memberId)).map(({ key, id }) => redis.zrem(key, id)));
      });
      await forEachId<PostId>(store, keys.nextPostId, (id) => indexPost(store, id));
    },

    async *check() {
      yield* checkEach(store, keys.nextPostId, checkPost);
      yield* checkEach<MemberId>(store, keys.nextMemberId, async (memberId) =>
        (await strayEntries(memberId)).map(
          ({ id }) => `A timeline of member ${memberId} lists post ${id}, which does not belong there.`,
        ),
      );
    },
  };
}
