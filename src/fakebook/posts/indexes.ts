import type { Store } from '../../redis/store.ts';
import { wordEntries } from '../search/word-index.ts';
import { ownerOf } from '../visibility.ts';
import type { Post } from './post.ts';

/** One member of one sorted set. */
interface IndexEntry {
  key: string;
  member: string;
  score?: number;
}

/** Beside each wall, and in each group, these list the posts that have such a thing. */
export const SHELVES = ['photos', 'albums', 'events'] as const;
export type Shelf = (typeof SHELVES)[number];

/** The timelines that list a post: its author's record, its wall or group, their shelves, and its album. */
export function timelinesOf({ keys }: Store, post: Post): string[] {
  const { authorId, groupId, audience } = post;
  if (post.isScheduled) return [keys.shelf(authorId, 'scheduled')];
  function shelfKey(shelf: Shelf): string {
    if (groupId) return keys.groupShelf(groupId, shelf);
    return audience === 'members' && shelf !== 'photos'
      ? keys.sharedShelf(shelf)
      : keys.shelf(ownerOf(post), `${shelf}:${audience}`);
  }
  const has = { photos: post.photos, albums: post.album, events: post.event };
  const albumId = post.album || post.event ? post.id : post.albumId;
  return [
    keys.authored(authorId),
    groupId ? keys.groupShelf(groupId, 'posts') : keys.wall(ownerOf(post), audience),
    ...SHELVES.filter((shelf) => has[shelf]).map(shelfKey),
    ...(albumId && (post.photos || post.albumId) ? [keys.album(albumId)] : []),
  ];
}

export function entriesOf(store: Store, post: Post): IndexEntry[] {
  const listed = timelinesOf(store, post).map((key) => ({
    key,
    member: String(post.id),
    score: post.publishedAt,
  }));
  return [...listed, ...wordEntries(store, post)];
}

function byKey(entries: IndexEntry[]): [string, IndexEntry[]][] {
  const groups = new Map<string, IndexEntry[]>();
  for (const entry of entries) groups.get(entry.key)?.push(entry) ?? groups.set(entry.key, [entry]);
  return [...groups];
}

/** Lists the current posts in their timelines and word indexes, and takes out what only retired ones had there. */
export async function updateIndexes(store: Store, current: Post[], retired: Post[]): Promise<void> {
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
