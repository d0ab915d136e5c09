import { fromLua, type LuaList, script } from '../../redis/script.ts';
import type { Store } from '../../redis/store.ts';
import { findableWords, fold, nameWords } from '../../text/fold.ts';
import type { MemberId } from '../ids.ts';
import { fullNameOf } from '../people.ts';

const findNamesScript = script<LuaList<MemberId>>('find-names');
const indexNameScript = script<boolean>('index-name');

/** Longer terms are looked up by their start, and then checked against the name itself. */
const INDEXED_LETTERS = 12;
const MOST_ENTRIES_PER_TERM = 2000;

const clipped = (letters: string[]): string => letters.slice(0, INDEXED_LETTERS).join('');

/** Every tail of every word, so that a search for the start of an entry finds any part of a name. */
export function nameEntries(id: MemberId, fullName: string): string[] {
  return findableWords(fullName).flatMap((word) =>
    [...word].map((_, start, letters) => `${clipped(letters.slice(start))} ${id}`),
  );
}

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
      keys: [keys.account(id), keys.nameIndex, keys.fullName(fold(before)), keys.fullName(fold(after))],
      args: [id, name ?? '', surname ?? '', before, after, entries],
    });
    if (done) return;
  }
}

/** Members who may match: the caller checks each name against the terms. */
export async function findByName(store: Store, query: string): Promise<MemberId[]> {
  const { redis, keys } = store;
  const terms = nameWords(query).slice(0, 8);
  if (terms.length === 0) return [];
  const longestLast = terms.map((term) => clipped([...term])).sort((a, b) => a.length - b.length);
  const [exact, partial] = await Promise.all([
    redis.srandmember(keys.fullName(fold(query)), MOST_ENTRIES_PER_TERM),
    store.run(findNamesScript, { keys: [keys.nameIndex], args: [MOST_ENTRIES_PER_TERM, ...longestLast] }),
  ]);
  return [...new Set([...exact.map((id) => Number(id) as MemberId), ...fromLua(partial)])];
}
