import { converge } from '../converge.ts';
import type { Core } from '../core.ts';
import { type MemberId, type PostId, toIds } from '../ids.ts';
import { exportedPhotos } from '../photos/photo.ts';
import { checkEach, forEachId, idBatches, isoTime, type Upkeep } from '../upkeep.ts';
import { ownerOf } from '../visibility.ts';
import { withinStoredAlbum } from './additions.ts';
import { entriesOf, SHELVES, timelinesOf, updateIndexes } from './indexes.ts';
import { AUDIENCES, loadPost, loadPosts } from './post.ts';
import type { PostRecords } from './records.ts';

export function postsUpkeep({ store, people }: Core, records: PostRecords): Upkeep {
  const { redis, keys } = store;

  /** Entries in a member's timelines that no record accounts for. */
  async function strayEntries(memberId: MemberId): Promise<{ key: string; id: PostId }[]> {
    const walls = AUDIENCES.flatMap((audience) => [
      keys.wall(memberId, audience),
      ...SHELVES.map((shelf) => keys.shelf(memberId, `${shelf}:${audience}`)),
    ]);
    const strays = [keys.authored(memberId), keys.shelf(memberId, 'scheduled'), ...walls].map(async (key) => {
      const ids = toIds<PostId>(await redis.zrange(key, '0', '-1'));
      const belonging = (await loadPosts(store, ids)).filter((post) =>
        timelinesOf(store, post).includes(key),
      );
      const known = new Set(belonging.map((post) => post.id));
      return ids.filter((id) => !known.has(id)).map((id) => ({ key, id }));
    });
    return (await Promise.all(strays)).flat();
  }

  async function checkPost(id: PostId): Promise<(string | false)[]> {
    const post = await loadPost(store, id);
    if (!post) return [];
    // A post's words go in together, so the first stands for the rest.
    const entries = entriesOf(store, post).slice(0, timelinesOf(store, post).length + 1);
    const [hasAuthor, ...scores] = await Promise.all([
      redis.exists(keys.account(post.authorId)),
      ...entries.map(({ key, member }) => redis.zscore(key, member)),
    ]);
    const isListed = entries.every(({ score = 0 }, index) => scores[index] === String(score));
    return [
      !hasAuthor && `Post ${id} has no author.`,
      !isListed && `Post ${id} is missing from a timeline or from search.`,
      (await withinStoredAlbum(store, post)) !== post &&
        `Post ${id} is still in an album that has gone or narrowed.`,
      (await records.timing.isOverdue(post)) && `Post ${id} is still scheduled, though its time has passed.`,
    ];
  }

  return {
    name: 'posts',
    followsLoader: true,

    async rebuild() {
      await redis.unlink(keys.sharedWords);
      await forEachId<MemberId>(store, keys.nextMemberId, async (memberId) => {
        await Promise.all([
          redis.unlink(keys.words(memberId, 'me'), keys.words(memberId, 'friends')),
          ...(await strayEntries(memberId)).map(({ key, id }) => redis.zrem(key, id)),
        ]);
      });
      for await (const ids of idBatches<PostId>(store, keys.nextPostId)) {
        const indexed = await converge(
          () => loadPosts(store, ids),
          (posts, superseded = []) => updateIndexes(store, posts, superseded),
        );
        await Promise.all(indexed.map((post) => records.timing.replan(post)));
        for (const { id, albumId } of indexed) if (albumId) await records.fitToAlbum(id);
      }
    },

    async export(memberId, addPhoto) {
      const lists = [keys.shelf(memberId, 'scheduled'), keys.authored(memberId)].map((key) =>
        redis.zrevrange(key, 0, -1),
      );
      const posts = await loadPosts(store, toIds((await Promise.all(lists)).flat()));
      const circle = await people.around(
        memberId,
        posts.flatMap(({ wallId }) => wallId ?? []),
      );
      return {
        posts: posts.map(
          ({
            id,
            text,
            audience,
            publishedAt,
            wallId,
            photos,
            groupId,
            albumId,
            album,
            event,
            poll,
            isScheduled,
          }) => ({
            ...{ groupId, albumId, album, event, poll, isScheduled },
            id,
            text,
            audience,
            publishedAt: isoTime(publishedAt),
            to: wallId && (circle.person(wallId)?.fullName ?? ''),
            photos: exportedPhotos(photos, addPhoto),
          }),
        ),
      };
    },

    /** What friends wrote on their wall goes too: nobody could see it any more. What they added to an album stays theirs. */
    async erase(memberId) {
      const listedIn = async (timeline: string) => toIds<PostId>(await redis.zrange(timeline, '0', '-1'));
      for (const timeline of [keys.shelf(memberId, 'scheduled'), keys.authored(memberId)])
        for (const id of await listedIn(timeline)) await records.remove(id);
      for (const id of await listedIn(keys.wall(memberId, 'friends'))) {
        const post = await records.fitToAlbum(id);
        if (!post || ownerOf(post) === memberId) await records.remove(id);
      }
      await redis.del(keys.feed(memberId));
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
