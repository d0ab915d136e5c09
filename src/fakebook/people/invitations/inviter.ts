import { NotFound, Refusal } from '../../model/errors.ts';
import { isStaff } from '../../model/group.ts';
import type { GroupId, MemberId } from '../../model/ids.ts';
import { invitationLimits } from '../../model/limits.ts';
import type { Core } from '../../storage/core.ts';
import { readGroups } from '../../storage/records/groups.ts';
import type { Store } from '../../storage/store.ts';
import { allInvitations, isHonoured, type StoredInvitation } from './records.ts';

/** Someone who may invite. */
export interface Inviter {
  id: MemberId;
  isAdmin: boolean;
}

/** To anyone who may not invite, invitations do not exist. */
export async function checkInviter({ store, network }: Core, id: MemberId): Promise<Inviter> {
  const isAdmin = Boolean(await store.redis.sismember(store.keys.admins, id));
  if (!isAdmin && !(await network.settings()).membersMayInvite) throw new NotFound();
  return { id, isAdmin };
}

export const manages = ({ id, isAdmin }: Inviter, { inviterId }: StoredInvitation): boolean =>
  isAdmin || inviterId === id;

/** Those that they manage and that can still be used, newest first. */
export async function openInvitations(store: Store, inviter: Inviter): Promise<StoredInvitation[]> {
  const unused = (await allInvitations(store)).filter((each) => each.usesLeft > 0 && manages(inviter, each));
  const honoured = await Promise.all(unused.map((each) => isHonoured(store, each)));
  return unused.filter((_, index) => honoured[index]);
}

export async function checkGroup(store: Store, { id }: Inviter, groupId?: GroupId): Promise<void> {
  if (groupId && !isStaff((await readGroups(store, id, [groupId]))[0]?.standing)) throw new NotFound();
}

/** A member's invitations are open for only so many people. Those of the list that is being made do not count twice. */
export async function checkRoom(
  store: Store,
  inviter: Inviter,
  people: number,
  listId?: string,
): Promise<void> {
  if (inviter.isAdmin) return;
  const open = (await openInvitations(store, inviter)).filter((each) => !listId || each.listId !== listId);
  const most = invitationLimits.memberPlaces;
  const left = Math.max(0, most - open.reduce((sum, { usesLeft }) => sum + usesLeft, 0));
  if (people > left) throw new Refusal({ code: 'too-many-invitations', most, left });
}
