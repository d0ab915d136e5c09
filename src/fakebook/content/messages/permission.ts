import { Forbidden, NotFound } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';

export const MESSAGES_FROM = ['members', 'friends', 'nobody'] as const;

/** Refuses a sender whom the recipient does not take messages from. */
export async function checkTakesMessages(
  { store, people }: Core,
  senderId: MemberId,
  recipientId: MemberId,
): Promise<void> {
  const [viewer, from] = await Promise.all([
    people.around(senderId, [recipientId]),
    store.redis.hget(store.keys.account(recipientId), 'messagesFrom'),
  ]);
  const recipient = viewer.person(recipientId);
  if (!recipient) throw new NotFound();
  if (from === 'nobody')
    throw new Forbidden({ code: 'takes-no-messages', name: recipient.firstName }, 'text');
  if (from === 'friends' && !viewer.isFriendOf(recipientId)) {
    throw new Forbidden({ code: 'takes-friends-messages', name: recipient.firstName }, 'text');
  }
}
