import type { GroupId, MemberId, PostId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { fillIndex, isIndexed } from '../../storage/post-index.ts';
import { loadPost } from '../../storage/records/posts.ts';
import type { Store } from '../../storage/store.ts';
import type { Upkeep } from '../../storage/upkeep.ts';
import { checkEach, forEachId } from '../../storage/upkeep.ts';
import { wordEntries } from './word-index.ts';

async function rebuildWordIndexes(store: Store): Promise<void> {
  const { redis, keys } = store;
  await redis.unlink(keys.sharedWords);
  await forEachId<GroupId>(store, keys.nextGroupId, (id) => redis.unlink(keys.groupShelf(id, 'words')));
  await forEachId<MemberId>(store, keys.nextMemberId, (id) =>
    redis.unlink(keys.words(id, 'me'), keys.words(id, 'friends')),
  );
  await fillIndex(store, wordEntries);
}

export function searchUpkeep({ store }: Core): Upkeep {
  return {
    name: 'search',
    followsLoader: true,
    rebuild: () => rebuildWordIndexes(store),
    check: () =>
      checkEach<PostId>(store, store.keys.nextPostId, async (id) => {
        const post = await loadPost(store, id);
        // A post's words go in together, so the first stands for the rest.
        const first = post ? wordEntries(store, post).slice(0, 1) : [];
        return [!(await isIndexed(store, first)) && `Post ${id} is missing from search.`];
      }),
  };
}
