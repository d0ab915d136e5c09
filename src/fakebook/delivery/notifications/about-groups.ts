import type { Facts } from '../../model/facts.ts';
import { isRole } from '../../model/group.ts';
import { converge } from '../../storage/converge.ts';
import type { Core } from '../../storage/core.ts';
import { groupMemberIds, standingIn } from '../../storage/records/groups.ts';
import { Notifier } from './notifier.ts';

/** Brings invitations, requests and welcomes in line with how the member now stands. */
export async function notifyOfMembership(
  core: Core,
  { groupId, memberId, actorId, was, at }: Facts['membership-changed'],
): Promise<void> {
  const { store } = core;
  const notifier = new Notifier(core);
  await converge(
    () => standingIn(store, groupId, memberId),
    async (standing) => {
      if (standing !== 'invited') await notifier.retract(memberId, { kind: 'groupInvite', groupId });
      else if (!was && actorId !== memberId)
        await notifier.set(memberId, { kind: 'groupInvite', groupId }, actorId, at);
      if (standing === 'asked' || was === 'asked') {
        for (const staffId of await groupMemberIds(store, groupId, ['owner', 'moderator'])) {
          const isShown =
            standing === 'asked' && !(await store.redis.sismember(store.keys.hidden(staffId), memberId));
          await notifier.set(staffId, { kind: 'groupRequest', groupId }, memberId, isShown ? at : undefined);
        }
      }
      if (isRole(standing)) {
        if (was === 'asked' && actorId !== memberId)
          await notifier.set(memberId, { kind: 'groupJoined', groupId }, actorId, at);
        return;
      }

      for (const kind of ['groupJoined', 'groupRequest'] as const)
        await notifier.retract(memberId, { kind, groupId });
      await notifier.markHiddenAsRead(memberId);
    },
  );
}
