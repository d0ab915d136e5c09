import { DAY } from '../../../platform/time/units.ts';
import type { PostId } from '../../model/ids.ts';
import { expiryOf } from '../../model/trash.ts';
import type { Core } from '../../storage/core.ts';
import { loadTrashOf, locatePost } from '../../storage/records/trash.ts';
import { checkEach, forEachId, isoTime, type Upkeep } from '../../storage/upkeep.ts';
import { exportPosts } from './export.ts';
import type { PostRecords } from './records.ts';
import type { Trash } from './trash.ts';

export function trashUpkeep(core: Core, records: PostRecords, trash: Trash): Upkeep {
  const { store } = core;
  const { redis, keys } = store;

  return {
    name: 'trash',

    rebuild: () =>
      forEachId<PostId>(store, keys.nextPostId, async (id) => {
        const { trashed } = await locatePost(store, id);
        if (!trashed) return;
        await redis.zadd(keys.trash(trashed.authorId), trashed.trashedAt, id);
        await trash.plan(trashed);
      }),

    check: () =>
      checkEach<PostId>(store, keys.nextPostId, async (id) => {
        const { trashed } = await locatePost(store, id);
        if (!trashed) return [];
        const isListed = await redis.zscore(keys.trash(trashed.authorId), id);
        return [
          !isListed && `Post ${id} is in the trash, but its author’s list lacks it.`,
          expiryOf(trashed) + DAY < Date.now() && `Post ${id} is still in the trash, though its days are up.`,
        ];
      }),

    async export(memberId, addAttachment) {
      const posts = await loadTrashOf(store, memberId);
      const exported = await exportPosts(core, memberId, posts, addAttachment);
      return {
        trash: posts.map(({ trashedAt }, index) => ({ ...exported[index], deletedAt: isoTime(trashedAt) })),
      };
    },

    async erase(memberId) {
      for (const { id } of await loadTrashOf(store, memberId)) await records.remove(id);
      await redis.del(keys.trash(memberId));
    },
  };
}
