import { fromLua, type LuaList, script } from '../../../platform/redis/script.ts';
import { plainText } from '../../../platform/text/marks.ts';
import { indexWords } from '../../../platform/text/words.ts';
import type { PostVersions } from '../../content/posts/versions.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Post } from '../../model/post.ts';
import type { Core } from '../../storage/core.ts';
import { updateIndex } from '../../storage/post-index.ts';
import type { Store } from '../../storage/store.ts';
import { type Entry, mergeEntries } from '../../storage/timelines.ts';
import { prefixesOf, type Query } from './query.ts';
import { indexesOf, type Scope, scopeOf } from './scopes.ts';

const findWordsScript = script<LuaList<[id: number, at: number]>>('fakebook/delivery/search/find-words.lua');

/** Compares as a timeline does: by time, then by id as text. */
const placeOf = ({ at, id }: Entry): string => `${at.toString(36).padStart(9, '0')} ${id}`;

export const searchableText = (post: Post): string =>
  [
    plainText(post),
    post.album?.title,
    post.event?.title,
    post.event?.place,
    ...(post.poll?.options ?? []),
    ...(post.photos ?? []).map((photo) => photo.alt ?? ''),
  ].join('\n');

function entriesFor(store: Store, post: Post, words: string[]): { key: string; member: string }[] {
  if (post.isScheduled || post.history) return [];
  const place = placeOf({ at: post.publishedAt, id: post.id });
  const key = indexesOf(store, scopeOf(post)).posts;
  return words.map((word) => ({ key, member: `${word} ${place}` }));
}

/** No text has these words. They list a post under its author, and under anyone. */
const authorWord = (authorId?: MemberId): string => `@${authorId ?? ''}`;

export const authorEntries = (store: Store, post: Post) =>
  entriesFor(store, post, [authorWord(), authorWord(post.authorId)]);

export const wordEntries = (store: Store, post: Post) => [
  ...entriesFor(store, post, indexWords(searchableText(post))),
  ...authorEntries(store, post),
];

/** The next posts that may answer a query: the caller checks each. */
export async function findByWords(
  store: Store,
  scopes: Scope[],
  query: Query,
  after: Entry | undefined,
  count: number,
): Promise<Entry[]> {
  const { authorId, since = 0, until } = query;
  const prefixes = prefixesOf(query);
  if (authorId || prefixes.length === 0) prefixes.push(`${authorWord(authorId)} `);
  const before = after ?? (until === undefined ? undefined : { at: Math.max(0, until), id: 0 });
  const args = [before ? placeOf(before) : '~', count, ...prefixes];
  const replies = await store.runEach(
    findWordsScript,
    scopes.map((scope) => ({ keys: [indexesOf(store, scope).posts], args })),
  );
  const lists = replies.map((reply) => fromLua(reply).map(([id, at]) => ({ id, at })));
  return mergeEntries(lists, count).filter(({ at }) => at >= since);
}

export function indexPostWords({ store }: Core, { current, retired }: PostVersions): Promise<void> {
  return updateIndex(store, wordEntries, current ? [current] : [], retired);
}
