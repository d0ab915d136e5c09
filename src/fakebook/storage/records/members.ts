import { type MemberId, toIds } from '../../model/ids.ts';
import type { Store } from '../store.ts';

/** In the order in which they joined, with those who are suspended or leaving. */
export async function allMemberIds({ redis, keys }: Store): Promise<MemberId[]> {
  return toIds(await redis.zrange(keys.members, '0', '-1'));
}
