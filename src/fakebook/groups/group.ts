import { fromLua, type LuaList, script } from '../../redis/script.ts';
import type { Store } from '../../redis/store.ts';
import { type GroupId, type MemberId, toIds } from '../ids.ts';

const readGroupsScript =
  script<LuaList<[name: string, privacy: Privacy, standing: GroupStanding | false] | false>>('read-groups');

export const PRIVACIES = ['open', 'closed', 'secret'] as const;
export type Privacy = (typeof PRIVACIES)[number];

export const ROLES = ['owner', 'moderator', 'member'] as const;
export const GROUP_STANDINGS = [...ROLES, 'invited', 'asked', 'banned'] as const;
export type GroupStanding = (typeof GROUP_STANDINGS)[number];

/** A group as it stands to one member. */
export interface GroupRef {
  id: GroupId;
  name: string;
  privacy: Privacy;
  standing?: GroupStanding;
}

export const isRole = (standing?: GroupStanding): boolean => ROLES.some((role) => role === standing);
export const isStaff = (standing?: GroupStanding): boolean =>
  standing === 'owner' || standing === 'moderator';

/** The one rule for who knows that a group exists. What is in it is for its members alone. */
export function canSeeGroup({ privacy, standing }: GroupRef): boolean {
  return privacy !== 'secret' || isRole(standing) || standing === 'invited';
}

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
