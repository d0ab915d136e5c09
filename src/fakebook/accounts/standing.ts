import { script } from '../../redis/script.ts';
import type { Store } from '../../redis/store.ts';
import { refusals } from '../../wording/refusals.ts';
import { Forbidden, NotFound } from '../errors.ts';
import type { MemberId } from '../ids.ts';

const changeStandingScript = script<'done' | 'missing' | 'inactive' | 'lastAdmin'>('change-standing');

/** An account with any of these cannot log in, and no other member sees it or what it wrote. */
export type Status = 'suspended' | 'leaving' | 'removed';

export type StandingChange = Status | 'restored' | 'returned' | 'expired' | 'promoted' | 'demoted';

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
  if (outcome === 'lastAdmin') throw new Forbidden(refusals.lastAdmin);
  return outcome === 'done';
}
