import { fromLua, type LuaList, script } from '../../../platform/redis/script.ts';
import { indexWords, type Term } from '../../../platform/text/words.ts';
import type { PostVersions } from '../../content/posts/versions.ts';
import { type MemberId, toIds } from '../../model/ids.ts';
import type { Post } from '../../model/post.ts';
import { ownerOf } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import { updateIndex } from '../../storage/post-index.ts';
import { joinedGroupIds } from '../../storage/records/groups.ts';
import type { Store } from '../../storage/store.ts';
import { type Entry, mergeEntries } from '../../storage/timelines.ts';

const findWordsScript = script<LuaList<[id: number, at: number]>>('fakebook/delivery/search/find-words.lua');

const MOST_TERMS = 8;

/** Compares as a timeline does: by time, then by id as text. */
const placeOf = ({ at, id }: Entry): string => `${at.toString(36).padStart(9, '0')} ${id}`;

export const searchableText = (post: Post): string =>
  [
    post.text,
    post.album?.title,
    post.event?.title,
    post.event?.place,
    ...(post.poll?.options ?? []),
    ...(post.photos ?? []).map((photo) => photo.alt ?? ''),
  ].join('\n');

/**
 * There is an index for each audience, not one for all posts. A search then reads only what its member may see,
 * and costs the same in a town as in a family.
 */
function indexOf({ keys }: Store, post: Post): string {
  if (post.groupId) return keys.groupShelf(post.groupId, 'words');
  return post.audience === 'members' ? keys.sharedWords : keys.words(ownerOf(post), post.audience);
}

export function wordEntries(store: Store, post: Post): { key: string; member: string }[] {
  if (post.isScheduled) return [];
  const place = placeOf({ at: post.publishedAt, id: post.id });
  const key = indexOf(store, post);
  return indexWords(searchableText(post)).map((word) => ({ key, member: `${word} ${place}` }));
}

export async function indexesOpenTo(store: Store, viewerId: MemberId): Promise<string[]> {
  const { redis, keys } = store;
  const [friends, groups] = await Promise.all([
    redis.smembers(keys.friends(viewerId)).then(toIds),
    joinedGroupIds(store, viewerId),
  ]);
  return [
    ...groups.map((id) => keys.groupShelf(id, 'words')),
    keys.sharedWords,
    keys.words(viewerId, 'me'),
    ...[viewerId, ...friends].map((id) => keys.words(id, 'friends')),
  ];
}

/** The next posts that may have all the terms: the caller checks each text. */
export async function findByWords(
  store: Store,
  indexes: string[],
  terms: Term[],
  after: Entry | undefined,
  count: number,
): Promise<Entry[]> {
  const prefixes = terms.flatMap((term) => term.prefixes).slice(0, MOST_TERMS);
  const args = [after ? placeOf(after) : '~', count, ...prefixes];
  const replies = await store.runEach(
    findWordsScript,
    indexes.map((key) => ({ keys: [key], args })),
  );
  return mergeEntries(
    replies.map((reply) => fromLua(reply).map(([id, at]) => ({ id, at }))),
    count,
  );
}

export function indexPostWords({ store }: Core, { current, retired }: PostVersions): Promise<void> {
  return updateIndex(store, wordEntries, current ? [current] : [], retired);
}
