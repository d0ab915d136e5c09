import { type Row, whole } from '../support/figures.ts';
import type { Site } from '../support/site.ts';

/** The first pattern that a key matches names its kind. */
const KINDS = [
  ['post', /^status:|:(statuses|wall:|words:|touched)/],
  ['friendship', /:friends$/],
  ['feed', /:updates$/],
  ['member', /./],
] as const;

/** What Redis says that each kind of key takes, for each thing of that kind. */
export async function capacity({ fakebook, visitors, friendCounts }: Site): Promise<Row[]> {
  const { keys, redis } = fakebook.system.store;
  for (const { id } of visitors) await fakebook.feeds.news(id);
  const bytes = { friendship: 0, post: 0, feed: 0, member: 0 };
  for (const master of fakebook.system.store.masters()) {
    for await (const names of master.scanStream({ count: 1000 }) as AsyncIterable<string[]>) {
      const sizes = await Promise.all(names.map((name) => master.memory('USAGE', name, 'SAMPLES', 0)));
      for (const [index, name] of names.entries()) {
        const kind = KINDS.find(([, pattern]) => pattern.test(name))?.[0];
        bytes[kind ?? 'member'] += sizes[index] ?? 0;
      }
    }
  }
  const counts = {
    member: friendCounts.size,
    friendship: [...friendCounts.values()].reduce((sum, count) => sum + count, 0) / 2,
    post: Number(await redis.get(keys.nextPostId)),
    feed: visitors.length,
  };
  return KINDS.map(([kind]) => ({
    work: `Redis memory for each ${kind}`,
    measured: `${whole(bytes[kind] / counts[kind])} bytes`,
  }));
}
