import { fold } from '../../text/fold.ts';
import type { Core } from '../core.ts';
import type { MemberId } from '../ids.ts';
import { fullNameOf } from '../people.ts';
import { checkEach, forEachId, type Upkeep } from '../upkeep.ts';
import { indexName, nameEntries } from './name-index.ts';

export function nameIndexUpkeep({ store }: Core): Upkeep {
  const { redis, keys } = store;
  return {
    name: 'the index of names',
    followsLoader: true,

    async rebuild() {
      await redis.unlink(keys.nameIndex);
      await forEachId<MemberId>(store, keys.nextMemberId, (id) => indexName(store, id));
    },

    erase: (memberId) => indexName(store, memberId),

    check: () =>
      checkEach<MemberId>(store, keys.nextMemberId, async (id) => {
        const [name, surname] = await redis.hmget(keys.account(id), 'name', 'surname');
        if (!name) return [];
        const fullName = fullNameOf(name, surname ?? '');
        const [listed, ...scores] = await Promise.all([
          redis.sismember(keys.fullName(fold(fullName)), id),
          ...nameEntries(id, fullName).map((entry) => redis.zscore(keys.nameIndex, entry)),
        ]);
        return [(!listed || scores.includes(null)) && `Member ${id} cannot be found by name.`];
      }),
  };
}
