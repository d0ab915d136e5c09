import { canBeAnnounced } from '../../model/announcement.ts';
import { Forbidden, Refusal } from '../../model/errors.ts';
import { isStaff } from '../../model/group.ts';
import type { MemberId } from '../../model/ids.ts';
import { standingIn } from '../../storage/records/groups.ts';
import type { Store } from '../../storage/store.ts';
import type { Placement } from './placement.ts';

/** Those who run a group make its announcements, and admins those to all members. */
export async function checkMayAnnounce(store: Store, memberId: MemberId, place: Placement): Promise<void> {
  const isAllowed = place.groupId
    ? isStaff(await standingIn(store, place.groupId, memberId))
    : await store.redis.sismember(store.keys.admins, memberId);
  if (!isAllowed) throw new Forbidden({ code: 'may-not-announce' });
  if (!canBeAnnounced(place)) throw new Refusal({ code: 'announcement-audience' }, 'audience');
}
