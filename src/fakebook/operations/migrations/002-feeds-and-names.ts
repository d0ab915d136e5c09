import { dropFeed } from '../../delivery/feeds/feed-cache.ts';
import type { MemberId } from '../../model/ids.ts';
import { rebuildNameIndex } from '../../people/names/name-index.ts';
import { forEachId } from '../../storage/upkeep.ts';
import type { Migration } from './migrate.ts';

/** Feeds are scored newest first, and the index of names marks the starts of words. No record changes. */
export const feedsAndNames: Migration = {
  to: 2,
  async run(store) {
    await forEachId<MemberId>(store, store.keys.nextMemberId, (id) => dropFeed(store, id));
    await rebuildNameIndex(store);
  },
};
