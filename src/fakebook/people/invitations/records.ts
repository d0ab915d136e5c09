import type { GroupId, MemberId } from '../../model/ids.ts';
import type { Invitation } from '../../model/invitation.ts';
import type { Store } from '../../storage/store.ts';

/** An invitation counts only while whoever made it is an admin. It may have no uses left. */
export async function loadInvitation({ redis, keys }: Store, code: string): Promise<Invitation | undefined> {
  const { inviterId, expiresAt, usesLeft, groupId } = await redis.hgetall(keys.invitation(code));
  if (!inviterId || !(await redis.sismember(keys.admins, inviterId))) return undefined;
  return {
    code,
    inviterId: Number(inviterId) as MemberId,
    expiresAt: Number(expiresAt),
    usesLeft: Number(usesLeft),
    groupId: (Number(groupId) as GroupId) || undefined,
  };
}
