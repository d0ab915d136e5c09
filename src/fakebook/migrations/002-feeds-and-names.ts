import type { Migration } from '../../redis/migrate.ts';
import { dropFeed } from '../feeds/feed-cache.ts';
import type { MemberId } from '../ids.ts';
import { rebuildNameIndex } from '../search/name-index.ts';
import { forEachId } from '../upkeep.ts';

/** Feeds are scored newest first, and the index of names marks the starts of words. No record changes. */
export const feedsAndNames: Migration = {
  to: 2,
  async run(store) {
    await forEachId<MemberId>(store, store.keys.nextMemberId, (id) => dropFeed(store, id));
    await rebuildNameIndex(store);
  },
};
