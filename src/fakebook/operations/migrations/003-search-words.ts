import { timelineEntries } from '../../content/posts/timelines.ts';
import { wordEntries } from '../../delivery/search/word-index.ts';
import type { PostId } from '../../model/ids.ts';
import { rebuildNameIndex } from '../../people/names/name-index.ts';
import { updateIndex } from '../../storage/post-index.ts';
import { loadPosts } from '../../storage/records/posts.ts';
import type { Store } from '../../storage/store.ts';
import { forEachId, idBatches } from '../../storage/upkeep.ts';
import { fitAdditionsToAlbums } from './album-additions.ts';
import type { Migration } from './migrate.ts';

/** Deleting a post removes only the words that it has by today's rules, so no older entry may stay. */
async function dropWordIndexes(store: Store): Promise<void> {
  const { redis, keys } = store;
  await redis.unlink(keys.sharedWords);
  await forEachId(store, keys.nextMemberId, (id) =>
    redis.unlink(keys.words(id, 'me'), keys.words(id, 'friends')),
  );
  await forEachId(store, keys.nextGroupId, (id) => redis.unlink(keys.groupShelf(id, 'words')));
}

/**
 * Posts and names are split into words by new rules, so their indexes are made again.
 * First, what was added to albums since deleted becomes private, which moves its words.
 * Posts to all members gain a timeline of their own.
 */
export const searchWords: Migration = {
  to: 3,
  async run(store) {
    await fitAdditionsToAlbums(store);
    await dropWordIndexes(store);
    for await (const ids of idBatches<PostId>(store, store.keys.nextPostId)) {
      const posts = await loadPosts(store, ids);
      const shared = posts.filter(({ audience }) => audience === 'members');
      await updateIndex(store, timelineEntries, shared, []);
      const indexing = posts.map((post) => {
        const entries = wordEntries(store, post);
        return (
          entries[0] && store.redis.zadd(entries[0].key, ...entries.flatMap(({ member }) => [0, member]))
        );
      });
      await Promise.all(indexing);
    }
    await rebuildNameIndex(store);
  },
};
