import { randomBytes } from 'node:crypto';
import { DAY } from '../../../platform/time/units.ts';
import type { GroupId, MemberId } from '../../model/ids.ts';
import type { Invitation, MailState, OwnInvitation } from '../../model/invitation.ts';
import { limits } from '../../model/limits.ts';
import type { Store } from '../../storage/store.ts';

export interface StoredInvitation extends OwnInvitation {
  /** Its maker was no admin at the time. */
  byMember: boolean;
}

export const newCode = (): string => randomBytes(16).toString('hex');

/** Whether or not it works. */
export async function readInvitation(
  { redis, keys }: Store,
  code: string,
): Promise<StoredInvitation | undefined> {
  const fields = await redis.hgetall(keys.invitation(code));
  if (!fields.inviterId) return undefined;
  return {
    code,
    inviterId: Number(fields.inviterId) as MemberId,
    expiresAt: Number(fields.expiresAt),
    usesLeft: Number(fields.usesLeft),
    groupId: (Number(fields.groupId) as GroupId) || undefined,
    name: fields.name,
    email: fields.email,
    listId: fields.listId,
    mail: fields.mail as MailState | undefined,
    byMember: Boolean(fields.byMember),
  };
}

/** The fields of its hash. */
export function fieldsOf({ code: _, ...invitation }: StoredInvitation): string[] {
  return Object.entries(invitation).flatMap(([field, value]) => (value ? [field, String(value)] : []));
}

/** Newest first, whether or not they work. */
export async function allInvitations(store: Store): Promise<StoredInvitation[]> {
  const { redis, keys } = store;
  await redis.zremrangebyscore(keys.invitations, '-inf', Date.now() - limits.invitationDays * DAY);
  const codes = await redis.zrevrange(keys.invitations, 0, -1);
  const found = await Promise.all(codes.map((code) => readInvitation(store, code)));
  return found.filter((invitation) => invitation !== undefined);
}

/** How many there were to delete. */
export async function deleteInvitations(store: Store, codes: string[]): Promise<number> {
  const { keys } = store;
  if (codes.length === 0) return 0;
  const [deleted] = await store.atomically((multi) =>
    multi.del(codes.map(keys.invitation)).zrem(keys.invitations, codes),
  );
  return Number(deleted);
}

/** An admin's works while they are one. A member's works while they are active and members may invite. */
export async function isHonoured(
  { redis, keys }: Store,
  { inviterId, byMember }: StoredInvitation,
): Promise<boolean> {
  if (await redis.sismember(keys.admins, inviterId)) return true;
  if (!byMember) return false;
  const [mayInvite, [name, status]] = await Promise.all([
    redis.hget(keys.settings, 'membersMayInvite'),
    redis.hmget(keys.account(inviterId), 'name', 'status'),
  ]);
  return mayInvite === '1' && name !== null && !status;
}

/** One that is honoured, though it may have no uses left. It goes into a job, so it does not say whom it is for. */
export async function loadInvitation(store: Store, code: string): Promise<Invitation | undefined> {
  const stored = await readInvitation(store, code);
  if (!stored || !(await isHonoured(store, stored))) return undefined;
  const { inviterId, expiresAt, usesLeft, groupId } = stored;
  return { code, inviterId, expiresAt, usesLeft, groupId };
}
