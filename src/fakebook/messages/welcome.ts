import { refusals } from '../../wording/refusals.ts';
import type { Core } from '../core.ts';
import { Forbidden, NotFound } from '../errors.ts';
import type { MemberId } from '../ids.ts';

export const MESSAGES_FROM = ['members', 'friends', 'nobody'] as const;

/** Refuses a sender whom the recipient does not take messages from. */
export async function checkWelcome(
  { store, people }: Core,
  senderId: MemberId,
  recipientId: MemberId,
): Promise<void> {
  const [circle, from] = await Promise.all([
    people.around(senderId, [recipientId]),
    store.redis.hget(store.keys.account(recipientId), 'messagesFrom'),
  ]);
  const recipient = circle.person(recipientId);
  if (!recipient) throw new NotFound();
  if (from === 'nobody') throw new Forbidden(refusals.takesNoMessages(recipient.firstName), 'text');
  if (from === 'friends' && !circle.isFriendOf(recipientId)) {
    throw new Forbidden(refusals.takesFriendsMessages(recipient.firstName), 'text');
  }
}
