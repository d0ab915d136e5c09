import { GROUP_STANDINGS } from '../../model/group.ts';
import { type GroupId, type MemberId, type PostId, toIds } from '../../model/ids.ts';
import { statusOf } from '../../people/accounts/status.ts';
import type { Core } from '../../storage/core.ts';
import { groupMemberIds, readGroups, standingsOf } from '../../storage/records/groups.ts';
import { loadPosts } from '../../storage/records/posts.ts';
import { checkEach, forEachId, type Upkeep } from '../../storage/upkeep.ts';
import { SHELVES, timelinesOf } from '../posts/timelines.ts';
import type { Groups } from './groups.ts';
import type { Memberships } from './memberships.ts';

export function groupsUpkeep({ store }: Core, groups: Groups, memberships: Memberships): Upkeep {
  const { redis, keys } = store;

  async function strayEntries(id: GroupId): Promise<{ key: string; postId: PostId }[]> {
    const strays = ['posts', ...SHELVES].map(async (shelf) => {
      const key = keys.groupShelf(id, shelf);
      const ids = toIds<PostId>(await redis.zrange(key, '0', '-1'));
      const known = new Set(
        (await loadPosts(store, ids)).flatMap((post) =>
          timelinesOf(store, post).includes(key) ? post.id : [],
        ),
      );
      return ids.filter((postId) => !known.has(postId)).map((postId) => ({ key, postId }));
    });
    return (await Promise.all(strays)).flat();
  }

  async function checkGroup(id: GroupId): Promise<(string | false)[]> {
    const [[name, privacy], listed, owners] = await Promise.all([
      redis.hmget(keys.group(id), 'name', 'privacy'),
      redis.zscore(keys.listedGroups, id),
      redis.zcard(keys.groupPeople(id, 'owner')),
    ]);
    const sides = GROUP_STANDINGS.map(async (standing) =>
      Promise.all(
        (await groupMemberIds(store, id, [standing])).map(
          async (memberId) =>
            (await redis.hget(keys.groupsOf(memberId), String(id))) !== standing &&
            `Member ${memberId} stands differently in group ${id} than it says.`,
        ),
      ),
    );
    return [
      Boolean(name) && owners === 0 && `Group ${id} has no owner.`,
      (Boolean(name) && privacy !== 'secret') !== (listed !== null) && `Group ${id} is listed wrongly.`,
      ...(await Promise.all(sides)).flat(),
      ...(await strayEntries(id)).map(
        ({ postId }) => `Group ${id} lists post ${postId}, which does not belong there.`,
      ),
    ];
  }

  /** Whoever is next in rank and has been there longest. One who cannot log in is the last resort. */
  async function heirOf(id: GroupId, memberId: MemberId): Promise<MemberId | undefined> {
    const others = (await groupMemberIds(store, id)).filter((other) => other !== memberId);
    for (const other of others) if (!(await statusOf(store, other))) return other;
    return others[0];
  }

  /** A group outlives its last owner. */
  async function handOver(id: GroupId, memberId: MemberId): Promise<void> {
    if ((await redis.zcard(keys.groupPeople(id, 'owner'))) > 1) return;
    const heir = await heirOf(id, memberId);
    await (heir ? memberships.force(id, heir, 'owner') : groups.remove(id));
  }

  return {
    name: 'groups',

    rebuild: () =>
      forEachId<GroupId>(store, keys.nextGroupId, async (id) => {
        const { name, privacy, createdAt } = await redis.hgetall(keys.group(id));
        await (name && privacy !== 'secret'
          ? redis.zadd(keys.listedGroups, Number(createdAt), id)
          : redis.zrem(keys.listedGroups, id));

        await Promise.all((await strayEntries(id)).map(({ key, postId }) => redis.zrem(key, postId)));
      }),

    check: () => checkEach(store, keys.nextGroupId, checkGroup),

    async export(memberId) {
      const mine = await readGroups(
        store,
        memberId,
        (await standingsOf(store, memberId)).map(([id]) => id),
      );
      return { groups: mine.map(({ id, name, standing }) => ({ id, name, standing })) };
    },

    async erase(memberId) {
      for (const [id, standing] of await standingsOf(store, memberId)) {
        if (standing === 'owner' && (await redis.hexists(keys.group(id), 'name')))
          await handOver(id, memberId);
        await memberships.force(id, memberId);
      }
    },
  };
}
