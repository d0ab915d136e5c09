import { type MemberId, toIds } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { checkEach, type Upkeep } from '../../storage/upkeep.ts';
import type { Friendships } from './friendships.ts';

export function friendshipsUpkeep({ store, people }: Core, friendships: Friendships): Upkeep {
  const { redis, keys } = store;

  async function checkMember(id: MemberId): Promise<(string | false)[]> {
    const [exists, friends, sent, received] = await Promise.all([
      redis.exists(keys.account(id)),
      redis.smembers(keys.friends(id)).then(toIds),
      redis.zrange(keys.requestsSent(id), '0', '-1').then(toIds),
      redis.zrange(keys.requestsReceived(id), '0', '-1').then(toIds),
    ]);
    const oneSided = (what: string, other: number): string =>
      `The ${what} between members ${id} and ${other} is on one side only.`;
    return Promise.all([
      !exists && friends.length > 0 && `Member ${id} has friends but no account.`,
      ...friends.map(
        async (other) => !(await redis.sismember(keys.friends(other), id)) && oneSided('friendship', other),
      ),
      ...sent.map(
        async (other) =>
          !(await redis.zscore(keys.requestsReceived(other), id)) && oneSided('request', other),
      ),
      ...received.map(
        async (other) => !(await redis.zscore(keys.requestsSent(other), id)) && oneSided('request', other),
      ),
    ]);
  }

  const listsOf = (id: MemberId): Promise<string[][]> =>
    Promise.all([
      redis.smembers(keys.friends(id)),
      redis.zrange(keys.requestsSent(id), '0', '-1'),
      redis.zrange(keys.requestsReceived(id), '0', '-1'),
    ]);

  return {
    name: 'friendships',

    check: () => checkEach(store, keys.nextMemberId, checkMember),

    async export(memberId) {
      const lists = (await listsOf(memberId)).map(toIds<MemberId>);
      const viewer = await people.around(memberId, lists.flat());
      const [friends, requestsSent, requestsReceived] = lists.map((ids) =>
        viewer.persons(ids).map(({ fullName }) => fullName),
      );
      return { friends, requestsSent, requestsReceived };
    },

    async erase(memberId) {
      for (const otherId of toIds<MemberId>((await listsOf(memberId)).flat()))
        await friendships.dissolve(memberId, otherId);
      await redis.del(keys.suggestions(memberId), keys.dismissed(memberId));
    },
  };
}
