import { groupBy } from '../../platform/batches.ts';
import type { PostId } from '../model/ids.ts';
import type { Post } from '../model/post.ts';
import { converge } from './converge.ts';
import { loadPosts } from './records/posts.ts';
import type { Store } from './store.ts';
import { idBatches } from './upkeep.ts';

/** One member of one sorted set. */
interface IndexEntry {
  key: string;
  member: string;
  score?: number;
}

const byKey = (entries: IndexEntry[]): [string, IndexEntry[]][] => [...groupBy(entries, ({ key }) => key)];

/** An index of posts, given as the entries that each post has in it. */
export type PostIndex = (store: Store, post: Post) => IndexEntry[];

/** Lists the current posts in an index, and takes out what only their retired versions had there. */
export async function updateIndex(
  store: Store,
  entriesOf: PostIndex,
  current: Post[],
  retired: Post[],
): Promise<void> {
  const nameOf = ({ key, member }: IndexEntry): string => `${key} ${member}`;
  const wanted = current.flatMap((post) => entriesOf(store, post));
  const kept = new Set(retired.length > 0 ? wanted.map(nameOf) : []);
  const unwanted = retired
    .flatMap((post) => entriesOf(store, post))
    .filter((entry) => !kept.has(nameOf(entry)));
  await Promise.all([
    ...byKey(wanted).map(([key, entries]) =>
      store.redis.zadd(key, ...entries.flatMap(({ score = 0, member }) => [score, member])),
    ),
    ...byKey(unwanted).map(([key, entries]) => store.redis.zrem(key, ...entries.map(({ member }) => member))),
  ]);
}

/** Lists every post in an index, and hands each to `then`. */
export async function fillIndex(
  store: Store,
  entriesOf: PostIndex,
  then?: (post: Post) => Promise<void>,
): Promise<void> {
  for await (const ids of idBatches<PostId>(store, store.keys.nextPostId)) {
    const indexed = await converge(
      () => loadPosts(store, ids),
      (posts, superseded = []) => updateIndex(store, entriesOf, posts, superseded),
    );
    if (then) await Promise.all(indexed.map(then));
  }
}

export async function isIndexed({ redis }: Store, entries: IndexEntry[]): Promise<boolean> {
  const scores = await Promise.all(entries.map(({ key, member }) => redis.zscore(key, member)));
  return entries.every(({ score = 0 }, index) => scores[index] === String(score));
}
