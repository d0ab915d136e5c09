import { type MemberId, toIds } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { touchedBy } from '../../storage/records/posts.ts';
import { loadReports } from '../../storage/records/reports.ts';
import { checkEach, isoTime, type Upkeep } from '../../storage/upkeep.ts';
import { deleteReport } from './reports.ts';

export function safetyUpkeep(core: Core): Upkeep {
  const { store, people } = core;
  const { redis, keys } = store;
  const membersIn = async (key: string): Promise<MemberId[]> => toIds(await redis.smembers(key));
  const namesIn = async (key: string) =>
    (await people.evenIfHidden(await membersIn(key))).map(({ fullName }) => fullName);

  async function checkBlock(id: MemberId, otherId: MemberId): Promise<string | false> {
    const [hidesThem, isHidden, areFriends] = await Promise.all([
      redis.sismember(keys.hidden(id), otherId),
      redis.sismember(keys.hidden(otherId), id),
      redis.sismember(keys.friends(id), otherId),
    ]);
    return (
      Boolean(!hidesThem || !isHidden || areFriends) &&
      `Member ${id}'s block of member ${otherId} is not in force.`
    );
  }

  return {
    name: 'blocks and reports',

    check: () =>
      checkEach<MemberId>(store, keys.nextMemberId, async (id) =>
        Promise.all((await membersIn(keys.blocks(id))).map((otherId) => checkBlock(id, otherId))),
      ),

    export: async (memberId) => ({
      blocked: await namesIn(keys.blocks(memberId)),
      muted: await namesIn(keys.muted(memberId)),
      reports: (await loadReports(store))
        .filter(({ reporterId }) => reporterId === memberId)
        .map(({ subject, reason, at }) => ({ about: subject.kind, reason, at: isoTime(at) })),
    }),

    async erase(memberId) {
      for (const report of await loadReports(store)) {
        const unsigned = JSON.stringify({ ...report, reporterId: undefined, reason: '' });
        if (report.authorId === memberId) await deleteReport(core, report);
        else if (report.reporterId === memberId) await redis.hset(keys.reports, report.id, unsigned);
      }
      for (const otherId of await membersIn(keys.hidden(memberId))) {
        await store.atomically((multi) =>
          multi.srem(keys.blocks(otherId), memberId).srem(keys.hidden(otherId), memberId),
        );
      }
      for (const postId of await touchedBy(store, memberId)) await redis.srem(keys.mutedBy(postId), memberId);
      await redis.del(keys.blocks(memberId), keys.hidden(memberId), keys.muted(memberId));
    },
  };
}
