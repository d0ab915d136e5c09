import { type Call, script } from '../../redis/script.ts';
import type { Store } from '../../redis/store.ts';
import { refusals } from '../../wording/refusals.ts';
import { converge } from '../converge.ts';
import type { Core } from '../core.ts';
import { NotFound, Refusal } from '../errors.ts';
import { dropFeed } from '../feeds/feed-cache.ts';
import type { ConversationId, MemberId } from '../ids.ts';
import { limits } from '../limits.ts';
import type { Delivery } from '../messages/delivery.ts';
import type { Notifier } from '../notifications/notifier.ts';
import type { Task } from '../tasks.ts';

type Action =
  'request' | 'accept' | 'decline' | 'cancel' | 'remove' | 'befriend' | 'dissolve' | 'block' | 'unblock';
type Outcome =
  'requested' | 'befriended' | 'ended' | 'unchanged' | 'missing' | 'notAsked' | 'myLimit' | 'theirLimit';

export const changeFriendshipScript = script<Outcome>('change-friendship');

export function friendshipCall({ keys }: Store, action: Action, me: MemberId, them: MemberId): Call {
  const sideOf = (id: MemberId): string[] => [
    keys.friends(id),
    keys.requestsReceived(id),
    keys.requestsSent(id),
  ];
  return {
    keys: [
      ...sideOf(me),
      ...sideOf(them),
      keys.account(them),
      keys.blocks(me),
      keys.hidden(me),
      keys.blocks(them),
      keys.hidden(them),
    ],
    args: [action, me, them, Date.now(), limits.friends],
  };
}

interface Change {
  actorId: MemberId;
  otherId: MemberId;
  /** Set when the change, if it made them friends, answered the other's request. */
  acceptedAt?: number;
}

/** Making and ending friendships. Each action may be repeated: the second time changes nothing. */
export class Friendships {
  private readonly store: Store;
  private readonly changed: Task<Change>;

  constructor(
    { store, tasks }: Core,
    private readonly notifier: Notifier,
    private readonly delivery: Delivery,
  ) {
    this.store = store;
    this.changed = tasks.define('friendship-changed', (change) => this.follow(change));
  }

  request(actorId: MemberId, otherId: MemberId): Promise<void> {
    return this.change('request', actorId, otherId);
  }

  accept(actorId: MemberId, otherId: MemberId): Promise<void> {
    return this.change('accept', actorId, otherId);
  }

  decline(actorId: MemberId, otherId: MemberId): Promise<void> {
    return this.change('decline', actorId, otherId);
  }

  cancel(actorId: MemberId, otherId: MemberId): Promise<void> {
    return this.change('cancel', actorId, otherId);
  }

  remove(actorId: MemberId, otherId: MemberId): Promise<void> {
    return this.change('remove', actorId, otherId);
  }

  block(actorId: MemberId, otherId: MemberId): Promise<void> {
    return this.change('block', actorId, otherId);
  }

  unblock(actorId: MemberId, otherId: MemberId): Promise<void> {
    return this.change('unblock', actorId, otherId);
  }

  /** Makes a newcomer the friend of whoever invited them, who hears of it. */
  introduce(newcomerId: MemberId, inviterId: MemberId): Promise<void> {
    return this.change('befriend', newcomerId, inviterId);
  }

  /** Ends any friendship or request between the two, whatever their standing: for a member who is going. */
  dissolve(memberId: MemberId, otherId: MemberId): Promise<void> {
    return this.changed.rightAfter({ actorId: memberId, otherId }, async () => {
      await this.store.run(changeFriendshipScript, friendshipCall(this.store, 'dissolve', memberId, otherId));
    });
  }

  private async change(action: Action, actorId: MemberId, otherId: MemberId): Promise<void> {
    if (actorId === otherId)
      throw new Refusal(action.endsWith('block') ? refusals.notYourself : refusals.befriendSelf);
    const { redis, keys } = this.store;
    const [exists, theyAsked] = await Promise.all([
      redis.exists(keys.account(otherId)),
      redis.zscore(keys.requestsReceived(actorId), otherId),
    ]);
    if (!exists) throw new NotFound();

    // The outbox keeps this guess, in case the process dies before the outcome corrects it.
    const accepts = theyAsked && (action === 'accept' || action === 'request');
    const change: Change = { actorId, otherId, acceptedAt: accepts ? Date.now() : undefined };
    await this.changed.rightAfter(change, async () => {
      const outcome = await this.store.run(
        changeFriendshipScript,
        friendshipCall(this.store, action, actorId, otherId),
      );
      if (outcome === 'missing') throw new NotFound();
      if (outcome === 'notAsked') throw new Refusal(refusals.notAsked);
      if (outcome === 'myLimit') throw new Refusal(refusals.myFriendLimit(limits.friends));
      if (outcome === 'theirLimit') throw new Refusal(refusals.theirFriendLimit(limits.friends));
      change.acceptedAt = outcome === 'befriended' ? Date.now() : undefined;
    });
  }

  /** Both feeds are made anew on their next reading, and the notifications say how things now stand. */
  private async follow({ actorId, otherId, acceptedAt }: Change): Promise<void> {
    const { redis, keys } = this.store;
    await Promise.all(
      [actorId, otherId].flatMap((id) => [dropFeed(this.store, id), redis.del(keys.suggestions(id))]),
    );
    const conversationId = Number(
      await redis.hget(keys.directConversations(actorId), String(otherId)),
    ) as ConversationId;
    if (conversationId) await this.delivery.now({ conversationId });
    if (await redis.sismember(keys.hidden(actorId), otherId)) {
      await Promise.all([this.notifier.forget(actorId, otherId), this.notifier.forget(otherId, actorId)]);
    }
    await converge(
      () =>
        Promise.all([
          redis.sismember(keys.friends(actorId), otherId),
          redis.zscore(keys.requestsReceived(otherId), actorId),
          redis.zscore(keys.requestsReceived(actorId), otherId),
        ]),
      async ([areFriends, actorAskedAt, otherAskedAt]) => {
        await this.notifier.set(otherId, { kind: 'request' }, actorId, Number(actorAskedAt));
        await this.notifier.set(actorId, { kind: 'request' }, otherId, Number(otherAskedAt));
        if (areFriends && acceptedAt)
          await this.notifier.set(otherId, { kind: 'accepted' }, actorId, acceptedAt);
        if (areFriends) return;
        await this.notifier.retract(otherId, { kind: 'accepted' }, actorId);
        await this.notifier.retract(actorId, { kind: 'accepted' }, otherId);
        await Promise.all([actorId, otherId].map((id) => this.notifier.quietHidden(id)));
      },
    );
  }
}
