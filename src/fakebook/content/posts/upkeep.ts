import { inBatches } from '../../../platform/batches.ts';
import { type MemberId, type PostId, toIds } from '../../model/ids.ts';
import { AUDIENCES } from '../../model/post.ts';
import { ownerOf } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import { fillIndex, isIndexed } from '../../storage/post-index.ts';
import { loadPost, loadPosts } from '../../storage/records/posts.ts';
import { checkEach, forEachId, type Upkeep } from '../../storage/upkeep.ts';
import { withinStoredAlbum } from './additions.ts';
import { exportPosts } from './export.ts';
import type { PostRecords } from './records.ts';
import type { Scheduling } from './scheduling.ts';
import { SHELVES, timelineEntries, timelinesOf } from './timelines.ts';

const POSTS_PER_READ = 1000;

export function postsUpkeep(core: Core, records: PostRecords, scheduling: Scheduling): Upkeep {
  const { store } = core;
  const { redis, keys } = store;

  /** Entries in a timeline that no record accounts for. */
  async function straysIn(key: string): Promise<{ key: string; id: PostId }[]> {
    const strays: PostId[] = [];
    for (const ids of inBatches(toIds<PostId>(await redis.zrange(key, '0', '-1')), POSTS_PER_READ)) {
      const belonging = (await loadPosts(store, ids)).filter((post) =>
        timelinesOf(store, post).includes(key),
      );
      const known = new Set(belonging.map((post) => post.id));
      strays.push(...ids.filter((id) => !known.has(id)));
    }
    return strays.map((id) => ({ key, id }));
  }

  async function strayEntries(memberId: MemberId): Promise<{ key: string; id: PostId }[]> {
    const walls = AUDIENCES.flatMap((audience) => [
      keys.wall(memberId, audience),
      ...SHELVES.map((shelf) => keys.shelf(memberId, `${shelf}:${audience}`)),
    ]);
    const timelines = [keys.authored(memberId), keys.shelf(memberId, 'scheduled'), ...walls];
    return (await Promise.all(timelines.map(straysIn))).flat();
  }

  const sharedStrays = async () =>
    (await Promise.all(['posts', 'photos'].map((shelf) => straysIn(keys.sharedShelf(shelf))))).flat();

  async function checkPost(id: PostId): Promise<(string | false)[]> {
    const post = await loadPost(store, id);
    if (!post) return [];
    const [hasAuthor, isListed] = await Promise.all([
      redis.exists(keys.account(post.authorId)),
      isIndexed(store, timelineEntries(store, post)),
    ]);
    return [
      !hasAuthor && `Post ${id} has no author.`,
      !isListed && `Post ${id} is missing from a timeline.`,
      (await withinStoredAlbum(store, post)) !== post &&
        `Post ${id} is still in an album that has gone or narrowed.`,
      (await scheduling.isOverdue(post)) && `Post ${id} is still scheduled, though its time has passed.`,
    ];
  }

  return {
    name: 'posts',
    followsLoader: true,

    async rebuild() {
      await forEachId<MemberId>(store, keys.nextMemberId, async (memberId) =>
        Promise.all((await strayEntries(memberId)).map(({ key, id }) => redis.zrem(key, id))),
      );
      for (const { key, id } of await sharedStrays()) await redis.zrem(key, id);
      await fillIndex(store, timelineEntries, async (post) => {
        await scheduling.replan(post);
        if (post.albumId || post.formerPlace)
          await records.revise(post.id, (stored) => withinStoredAlbum(store, stored));
      });
    },

    async export(memberId, addAttachment) {
      const lists = [keys.shelf(memberId, 'scheduled'), keys.authored(memberId)].map((key) =>
        redis.zrevrange(key, 0, -1),
      );
      const posts = await loadPosts(store, toIds((await Promise.all(lists)).flat()));
      return { posts: await exportPosts(core, memberId, posts, addAttachment) };
    },

    /** What friends wrote on their wall goes too: nobody could see it any more. What they added to an album stays theirs. */
    async erase(memberId) {
      const listedIn = async (timeline: string) => toIds<PostId>(await redis.zrange(timeline, '0', '-1'));
      for (const timeline of [keys.shelf(memberId, 'scheduled'), keys.authored(memberId)])
        for (const id of await listedIn(timeline)) await records.remove(id);
      for (const id of await listedIn(keys.wall(memberId, 'friends'))) {
        const post = await records.revise(id, (stored) => withinStoredAlbum(store, stored));
        if (!post || ownerOf(post) === memberId) await records.remove(id);
      }
    },

    async *check() {
      yield* checkEach(store, keys.nextPostId, checkPost);
      for (const { id } of await sharedStrays())
        yield `The posts to all members list post ${id}, which does not belong there.`;
      yield* checkEach<MemberId>(store, keys.nextMemberId, async (memberId) =>
        (await strayEntries(memberId)).map(
          ({ id }) => `A timeline of member ${memberId} lists post ${id}, which does not belong there.`,
        ),
      );
    },
  };
}
