import type { MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { readTimelines } from '../../storage/timelines.ts';
import { checkEach, forEachId, type Upkeep } from '../../storage/upkeep.ts';
import { buildFeed, dropFeed, FEED_CAP, feedSources, readHeld } from './feed-cache.ts';

export function feedsUpkeep({ store }: Core): Upkeep {
  const { redis, keys } = store;
  return {
    name: 'feeds',

    erase: (memberId) => dropFeed(store, memberId),

    rebuild: () =>
      forEachId<MemberId>(store, keys.nextMemberId, async (id) => {
        const wasKept = await redis.exists(keys.feed(id));
        await dropFeed(store, id);
        if (wasKept) await buildFeed(store, id);
      }),

    check: () =>
      checkEach<MemberId>(store, keys.nextMemberId, async (id) => {
        if (!(await redis.exists(keys.feed(id)))) return [];
        const expected = await readTimelines(store, await feedSources(store, id), undefined, FEED_CAP);
        const held = await readHeld(store, id, undefined, FEED_CAP);
        if (!held) return [];
        const ids = new Set(held.entries.map((entry) => entry.id));
        const missing = expected.find((entry) => entry.at > held.floor && !ids.has(entry.id));
        return [missing !== undefined && `The feed of member ${id} lacks post ${missing.id}.`];
      }),
  };
}
