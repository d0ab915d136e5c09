import { fromLua, type LuaList, script } from '../../../platform/redis/script.ts';
import { findableWords, fold, nameWords } from '../../../platform/text/fold.ts';
import type { MemberId } from '../../model/ids.ts';
import { fullNameOf } from '../../model/person.ts';
import type { Store } from '../../storage/store.ts';
import { forEachId } from '../../storage/upkeep.ts';

const findNamesScript = script<LuaList<MemberId>>('fakebook/people/names/find-names.lua');
const indexNameScript = script<boolean>('fakebook/people/names/index-name.lua');

/** Longer terms are looked up by their start, and then checked against the name itself. */
const INDEXED_LETTERS = 12;
const MOST_TERMS = 8;

/** A search reads no more entries than this for each kind of match, and finds no more members. */
export const MOST_NAMES_FOUND = 2000;

const clipped = (letters: string[]): string => letters.slice(0, INDEXED_LETTERS).join('');

/** Every tail of every word, so that a search for the start of an entry finds any part of a name. `^` marks a whole word. */
export function nameEntries(id: MemberId, fullName: string): string[] {
  return findableWords(fullName).flatMap((word) =>
    [...word].map((_, start, letters) => `${start === 0 ? '^' : ''}${clipped(letters.slice(start))} ${id}`),
  );
}

/** What a match is judged by: each word between spaces. */
export const spacedWords = (fullName: string): string => ` ${findableWords(fullName).join(' ')} `;

/** Indexes a member's present name in place of the one indexed before, which the account remembers. */
export async function indexName(store: Store, id: MemberId): Promise<void> {
  const { redis, keys } = store;
  for (;;) {
    const [name, surname, indexed, status] = await redis.hmget(
      keys.account(id),
      'name',
      'surname',
      'indexedName',
      'status',
    );
    const [before, after] = [
      indexed ?? '',
      name && status !== 'removed' ? fullNameOf(name, surname ?? '') : '',
    ];
    if (!before && !after) return;
    const entries = JSON.stringify([nameEntries(id, before), nameEntries(id, after)]);
    const done = await store.run(indexNameScript, {
      keys: [
        keys.account(id),
        keys.nameIndex,
        keys.nameWords,
        keys.fullName(fold(before)),
        keys.fullName(fold(after)),
      ],
      args: [id, name ?? '', surname ?? '', before, after, spacedWords(after), entries],
    });
    if (done) return;
  }
}

export async function rebuildNameIndex(store: Store): Promise<void> {
  const { redis, keys } = store;
  await redis.unlink(keys.nameIndex, keys.nameWords);
  await forEachId<MemberId>(store, keys.nextMemberId, (id) => indexName(store, id));
}

/** The best matches, and the searcher's friends first among equals. The caller leaves out those who may not be seen. */
export async function findByName(
  store: Store,
  searcherId: MemberId,
  query: string,
  count = MOST_NAMES_FOUND,
): Promise<MemberId[]> {
  const { keys } = store;
  const terms = nameWords(query);
  if (terms.length === 0) return [];
  const stems = terms.slice(0, MOST_TERMS).map((term) => clipped([...term]));
  const found = await store.run(findNamesScript, {
    keys: [keys.nameIndex, keys.nameWords, keys.friends(searcherId), keys.fullName(fold(query))],
    args: [Math.min(count, MOST_NAMES_FOUND), MOST_NAMES_FOUND, JSON.stringify(terms), JSON.stringify(stems)],
  });
  return fromLua(found);
}
