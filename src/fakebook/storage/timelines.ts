import { fromLua, type LuaList, script } from '../../platform/redis/script.ts';
import type { Store } from './store.ts';

const readTimelineScript = script<LuaList<[id: number, at: number]>>('fakebook/storage/read-timeline.lua');

/** A place in a timeline, which is a sorted set of ids scored by time. As a cursor, it is the last entry shown. */
export interface Entry {
  id: number;
  at: number;
}

/** Redis's own order, in which ids of one time compare as text. */
export function newestFirst(a: Entry, b: Entry): number {
  return b.at - a.at || (a.id === b.id ? 0 : String(a.id) < String(b.id) ? 1 : -1);
}

async function readEach(
  store: Store,
  timelines: string[],
  after: Entry | undefined,
  count: number,
  oldest: number | string = '-inf',
): Promise<Entry[][]> {
  const args = [after?.at ?? '+inf', after?.id ?? '', count, oldest];
  const calls = timelines.map((key) => ({ keys: [key], args }));
  const replies = await store.runEach(readTimelineScript, calls);
  return replies.map((reply) => fromLua(reply).map(([id, at]) => ({ id, at })));
}

/** The first `count` entries of several lists taken together, each once. */
export function mergeEntries(lists: Entry[][], count: number): Entry[] {
  const distinct = new Map(lists.flat().map((entry) => [entry.id, entry]));
  return [...distinct.values()].sort(newestFirst).slice(0, count);
}

/** The next `count` entries of any number of timelines read as one, in at most two round trips. */
export async function readTimelines(
  store: Store,
  timelines: string[],
  after: Entry | undefined,
  count: number,
): Promise<Entry[]> {
  if (timelines.length <= count) return mergeEntries(await readEach(store, timelines, after, count), count);

  // Of many timelines, only those whose own first entry would make the page can add to it.
  const heads = await readEach(store, timelines, after, 1);
  const oldest = mergeEntries(heads, count)[count - 1]?.at ?? 0;
  const contenders = timelines.filter((_, index) => (heads[index]?.[0]?.at ?? -1) >= oldest);
  return mergeEntries(await readEach(store, contenders, after, count, oldest), count);
}
