import type { MemberId } from '../../model/ids.ts';
import type { Store } from '../../storage/store.ts';
import { checkEach, forEachId, type Upkeep } from '../../storage/upkeep.ts';
import { type MailChoices, wantsMail } from './mail-choices.ts';
import type { Push } from './push.ts';

export function alertsUpkeep(store: Store, choices: MailChoices, push: Push): Upkeep {
  const { redis, keys } = store;
  return {
    name: 'alerts',

    rebuild: () =>
      forEachId<MemberId>(store, keys.nextMemberId, async (id) =>
        wantsMail(await choices.of(id))
          ? redis.zadd(keys.mailWanted, 'NX', Date.now(), id)
          : redis.zrem(keys.mailWanted, id),
      ),

    check: () =>
      checkEach<MemberId>(store, keys.nextMemberId, async (id) => {
        const [choice, dueAt] = await Promise.all([choices.of(id), redis.zscore(keys.mailWanted, id)]);
        return [
          wantsMail(choice) !== (dueAt !== null) && `The mail round disagrees with what member ${id} chose.`,
        ];
      }),

    async export(memberId) {
      // Whoever has a whole subscription can write to the device, so only its service is named.
      const subscriptions = [...(await push.subscriptions(memberId)).values()];
      const pushServices = subscriptions.map(({ endpoint }) => new URL(endpoint).host);
      return { alerts: { mail: await choices.of(memberId), pushServices } };
    },

    async erase(memberId) {
      await redis.zrem(keys.mailWanted, memberId);
      await redis.del(keys.alerts(memberId), keys.pushSubscriptions(memberId));
    },
  };
}
