import { script } from '../../../platform/redis/script.ts';
import type { StandingChange, Status } from '../../model/account.ts';
import { Forbidden, NotFound } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import type { Store } from '../../storage/store.ts';

const changeStandingScript = script<'done' | 'missing' | 'inactive' | 'lastAdmin'>(
  'fakebook/people/accounts/change-standing.lua',
);

/** Undefined for an active member, and for one who has been erased. */
export async function statusOf({ redis, keys }: Store, id: MemberId): Promise<Status | undefined> {
  return ((await redis.hget(keys.account(id), 'status')) ?? undefined) as Status | undefined;
}

/** False if the member's present status rules the change out. */
export async function changeStanding(
  store: Store,
  id: MemberId,
  change: StandingChange,
  at = Date.now(),
): Promise<boolean> {
  const { keys } = store;
  const outcome = await store.run(changeStandingScript, {
    keys: [keys.account(id), keys.admins, keys.members],
    args: [id, change, at],
  });
  if (outcome === 'missing') throw new NotFound();
  if (outcome === 'lastAdmin') throw new Forbidden({ code: 'last-admin' });
  return outcome === 'done';
}

/** Changes a member's standing, with all that follows. It does not check who asks. */
export function setStatus(
  { store, facts }: Core,
  memberId: MemberId,
  change: StandingChange,
): Promise<boolean> {
  return facts.state('standing-changed', { memberId }, () => changeStanding(store, memberId, change));
}
