import { fold } from '../../../platform/text/fold.ts';
import type { MemberId } from '../../model/ids.ts';
import { fullNameOf } from '../../model/person.ts';
import type { Core } from '../../storage/core.ts';
import { checkEach, type Upkeep } from '../../storage/upkeep.ts';
import { indexName, nameEntries, rebuildNameIndex, spacedWords } from './name-index.ts';

export function nameIndexUpkeep({ store }: Core): Upkeep {
  const { redis, keys } = store;
  return {
    name: 'the index of names',
    followsLoader: true,

    rebuild: () => rebuildNameIndex(store),

    erase: (memberId) => indexName(store, memberId),

    check: () =>
      checkEach<MemberId>(store, keys.nextMemberId, async (id) => {
        const [name, surname] = await redis.hmget(keys.account(id), 'name', 'surname');
        if (!name) return [];
        const fullName = fullNameOf(name, surname ?? '');
        const [words, listed, ...scores] = await Promise.all([
          redis.hget(keys.nameWords, String(id)),
          redis.sismember(keys.fullName(fold(fullName)), id),
          ...nameEntries(id, fullName).map((entry) => redis.zscore(keys.nameIndex, entry)),
        ]);
        const isIndexed = words === spacedWords(fullName) && listed && !scores.includes(null);
        return [!isIndexed && `Member ${id} cannot be found by name.`];
      }),
  };
}
