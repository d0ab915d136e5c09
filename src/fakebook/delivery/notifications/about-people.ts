import type { Facts } from '../../model/facts.ts';
import type { MemberId } from '../../model/ids.ts';
import { toIds } from '../../model/ids.ts';
import { converge } from '../../storage/converge.ts';
import type { Core } from '../../storage/core.ts';
import { Notifier } from './notifier.ts';

/** Brings both members' notifications in line with how they now stand. */
export async function notifyOfFriendship(
  core: Core,
  { actorId, otherId, acceptedAt, isByInvitation }: Facts['friendship-changed'],
): Promise<void> {
  const { redis, keys } = core.store;
  const notifier = new Notifier(core);
  if (await redis.sismember(keys.hidden(actorId), otherId)) {
    await Promise.all([notifier.forget(actorId, otherId), notifier.forget(otherId, actorId)]);
  }
  await converge(
    () =>
      Promise.all([
        redis.sismember(keys.friends(actorId), otherId),
        redis.zscore(keys.requestsReceived(otherId), actorId),
        redis.zscore(keys.requestsReceived(actorId), otherId),
      ]),
    async ([areFriends, actorAskedAt, otherAskedAt]) => {
      await notifier.set(otherId, { kind: 'request' }, actorId, Number(actorAskedAt));
      await notifier.set(actorId, { kind: 'request' }, otherId, Number(otherAskedAt));
      if (areFriends && acceptedAt)
        await notifier.set(otherId, { kind: isByInvitation ? 'joined' : 'accepted' }, actorId, acceptedAt);
      if (areFriends) return;
      for (const kind of ['accepted', 'joined'] as const) {
        await notifier.retract(otherId, { kind }, actorId);
        await notifier.retract(actorId, { kind }, otherId);
      }
      await Promise.all([actorId, otherId].map((id) => notifier.markHiddenAsRead(id)));
    },
  );
}

export async function notifyOfBirthday(
  core: Core,
  { memberId, day, at }: Facts['birthday-came'],
): Promise<void> {
  const { redis, keys } = core.store;
  for (const friendId of toIds<MemberId>(await redis.smembers(keys.friends(memberId))))
    await new Notifier(core).set(friendId, { kind: 'birthday', day }, memberId, at);
}
