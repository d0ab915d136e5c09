import { Memberships } from '../content/groups/memberships.ts';
import { unlessRefused } from '../model/errors.ts';
import type { Facts } from '../model/facts.ts';
import { Friendships } from '../people/friendships/friendships.ts';
import type { Core } from '../storage/core.ts';

/** Makes a newcomer the friend of whoever invited them, and a member of the invitation's group. */
export async function welcomeNewcomer(
  core: Core,
  { memberId, invitation }: Facts['member-joined'],
): Promise<void> {
  const { redis, keys } = core.store;
  // The sign-up may have been refused, or have come in another way.
  const inviterId = Number(await redis.hget(keys.account(memberId), 'invitedBy'));
  if (invitation?.inviterId !== inviterId) return;
  await new Friendships(core).introduce(memberId, invitation.inviterId).catch(unlessRefused);
  if (invitation.groupId)
    await new Memberships(core)
      .admit(invitation.inviterId, invitation.groupId, memberId)
      .catch(unlessRefused);
}
