import type { Core } from '../core.ts';
import type { MemberId } from '../ids.ts';
import { readTimelines } from '../timelines.ts';
import { checkEach, forEachId, type Upkeep } from '../upkeep.ts';
import { buildFeed, dropFeed, FEED_CAP, feedSources } from './feed-cache.ts';

export function feedsUpkeep({ store }: Core): Upkeep {
  const { redis, keys } = store;
  return {
    name: 'feeds',

    rebuild: () =>
      forEachId<MemberId>(store, keys.nextMemberId, async (id) => {
        const wasKept = await redis.exists(keys.feed(id));
        await dropFeed(store, id);
        if (wasKept) await buildFeed(store, id);
      }),

    check: () =>
      checkEach<MemberId>(store, keys.nextMemberId, async (id) => {
        if ((await redis.zscore(keys.feed(id), 'floor')) === null) return [];
        const expected = await readTimelines(store, await feedSources(store, id), undefined, FEED_CAP);
        const [held, floor] = await Promise.all([
          redis.zrange(keys.feed(id), '0', '-1'),
          redis.zscore(keys.feed(id), 'floor'),
        ]);
        const missing = expected.find(
          (entry) => entry.at > Number(floor ?? Infinity) && !held.includes(String(entry.id)),
        );
        return [missing !== undefined && `The feed of member ${id} lacks post ${missing.id}.`];
      }),
  };
}
