import type { PostId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { touchedBy } from '../../storage/records/posts.ts';
import { checkEach, forEachId, type Upkeep } from '../../storage/upkeep.ts';

/** Looks after confirmations. The mark and its shelf are the post's own. */
export function announcementsUpkeep({ store }: Core): Upkeep {
  const { redis, keys } = store;
  const readersOf = async (id: PostId) => (await redis.smembers(keys.readBy(id))).map(Number);
  const isGone = async (id: PostId) => (await redis.exists(keys.post(id), keys.trashed(id))) === 0;

  return {
    name: 'announcements',

    rebuild: () =>
      forEachId<PostId>(store, keys.nextPostId, async (id) => {
        const readers = await readersOf(id);
        if (readers.length > 0 && (await isGone(id))) return redis.del(keys.readBy(id));
        return Promise.all(readers.map((memberId) => redis.sadd(keys.touchedPosts(memberId), id)));
      }),

    check: () =>
      checkEach<PostId>(store, keys.nextPostId, async (id) => {
        const readers = await readersOf(id);
        if (readers.length === 0) return [];
        const listed = await Promise.all(readers.map((one) => redis.sismember(keys.touchedPosts(one), id)));
        return [
          (await isGone(id)) && `Post ${id} is gone, but the list of who read it is not.`,
          listed.includes(0) && `Post ${id} was read by a member whose own list lacks it.`,
        ];
      }),

    async export(memberId) {
      const announcementsRead = [];
      for (const postId of await touchedBy(store, memberId))
        if (await redis.sismember(keys.readBy(postId), memberId)) announcementsRead.push({ postId });
      return { announcementsRead };
    },

    async erase(memberId) {
      for (const postId of await touchedBy(store, memberId)) await redis.srem(keys.readBy(postId), memberId);
    },
  };
}
