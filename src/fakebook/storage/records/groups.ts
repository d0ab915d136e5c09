import type { LuaList } from '../../../platform/redis/script.ts';
import { fromLua, script } from '../../../platform/redis/script.ts';
import type { GroupRef, GroupStanding, Privacy } from '../../model/group.ts';
import { canSeeGroup, isRole, ROLES } from '../../model/group.ts';
import type { GroupId, MemberId } from '../../model/ids.ts';
import { toIds } from '../../model/ids.ts';
import type { Store } from '../store.ts';

const readGroupsScript = script<
  LuaList<[name: string, privacy: Privacy, standing: GroupStanding | false] | false>
>('fakebook/storage/records/read-groups.lua');

/** Those of these groups that the viewer can see, in one round trip. */
export async function readGroups(store: Store, viewerId: MemberId, groupIds: GroupId[]): Promise<GroupRef[]> {
  const ids = [...new Set(groupIds)];
  const calls = ids.map((id) => ({
    keys: [store.keys.groupsOf(viewerId), store.keys.group(id)],
    args: [id],
  }));
  const rows = (await store.runEach(readGroupsScript, calls)).map((reply) => fromLua(reply)[0]);
  return ids
    .flatMap((id, index): GroupRef[] => {
      const row = rows[index];
      return row ? [{ id, name: row[0], privacy: row[1], standing: row[2] || undefined }] : [];
    })
    .filter(canSeeGroup);
}

export async function standingsOf(
  { redis, keys }: Store,
  memberId: MemberId,
): Promise<[GroupId, GroupStanding][]> {
  const standings = Object.entries(await redis.hgetall(keys.groupsOf(memberId)));
  return standings.map(([id, standing]) => [Number(id) as GroupId, standing as GroupStanding]);
}

export async function joinedGroupIds(store: Store, memberId: MemberId): Promise<GroupId[]> {
  return (await standingsOf(store, memberId)).flatMap(([id, standing]) => (isRole(standing) ? id : []));
}

/** Everyone with one of these standings, longest-standing first within each. */
export async function groupMemberIds(
  { redis, keys }: Store,
  id: GroupId,
  standings: readonly GroupStanding[] = ROLES,
): Promise<MemberId[]> {
  return toIds(
    (
      await Promise.all(standings.map((standing) => redis.zrange(keys.groupPeople(id, standing), '0', '-1')))
    ).flat(),
  );
}

export async function standingIn(
  { redis, keys }: Store,
  groupId: GroupId,
  memberId: MemberId,
): Promise<GroupStanding | undefined> {
  return ((await redis.hget(keys.groupsOf(memberId), String(groupId))) ?? undefined) as
    | GroupStanding
    | undefined;
}
