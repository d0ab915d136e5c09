import type { MemberId } from '../../model/ids.ts';
import type { Store } from '../../storage/store.ts';
import { isoTime, type Upkeep } from '../../storage/upkeep.ts';
import { allInvitations, deleteInvitations } from './records.ts';

export function invitationsUpkeep(store: Store): Upkeep {
  const madeBy = async (memberId: MemberId) =>
    (await allInvitations(store)).filter(({ inviterId }) => inviterId === memberId);

  return {
    name: 'invitations',

    // No codes: whoever was shown the download could join.
    export: async (memberId) => ({
      invitations: (await madeBy(memberId))
        .filter(({ usesLeft }) => usesLeft > 0)
        .map(({ name, email, expiresAt }) => ({ name, email, expiresAt: isoTime(expiresAt) })),
    }),

    erase: async (memberId) => {
      const made = await madeBy(memberId);
      for (const listId of new Set(made.flatMap(({ listId }) => listId ?? [])))
        await store.redis.del(store.keys.invitationList(listId));
      await deleteInvitations(
        store,
        made.map(({ code }) => code),
      );
    },
  };
}
