import type { Facts } from '../model/facts.ts';
import type { MemberId } from '../model/ids.ts';
import { toIds } from '../model/ids.ts';
import type { Core } from '../storage/core.ts';
import { statusOf } from './accounts/status.ts';
import { Friendships } from './friendships/friendships.ts';
import { indexName } from './names/name-index.ts';
import { revokeTokens } from './security/api-tokens.ts';
import { Sessions } from './sessions.ts';

export function indexMemberName({ store }: Core, { memberId }: { memberId: MemberId }): Promise<void> {
  return indexName(store, memberId);
}

/** Logs out a member who is suspended or leaving, ends their tokens, and takes back their friend requests. */
export async function shutOutInactive(core: Core, { memberId }: Facts['standing-changed']): Promise<void> {
  const { redis, keys } = core.store;
  if (!(await statusOf(core.store, memberId))) return;
  await revokeTokens(core, { memberId });
  await new Sessions(core).endAll(memberId);
  const asked = toIds<MemberId>(await redis.zrange(keys.requestsSent(memberId), '0', '-1'));
  for (const otherId of asked) await new Friendships(core).dissolve(memberId, otherId);
}

export async function dropSuggestions(
  { store }: Core,
  { actorId, otherId }: Facts['friendship-changed'],
): Promise<void> {
  await Promise.all([actorId, otherId].map((id) => store.redis.del(store.keys.suggestions(id))));
}
