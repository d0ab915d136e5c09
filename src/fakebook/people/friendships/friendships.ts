import { type Call, script } from '../../../platform/redis/script.ts';
import { NotFound, Refusal } from '../../model/errors.ts';
import type { Facts } from '../../model/facts.ts';
import type { MemberId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import type { Core } from '../../storage/core.ts';
import type { FactBus } from '../../storage/fact-bus.ts';
import type { Store } from '../../storage/store.ts';

type Action =
  'request' | 'accept' | 'decline' | 'cancel' | 'remove' | 'befriend' | 'dissolve' | 'block' | 'unblock';
type Outcome =
  'requested' | 'befriended' | 'ended' | 'unchanged' | 'missing' | 'notAsked' | 'myLimit' | 'theirLimit';

export const changeFriendshipScript = script<Outcome>('fakebook/people/friendships/change-friendship.lua');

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

/** Making and ending friendships. Each action may be repeated: the second time changes nothing. */
export class Friendships {
  private readonly store: Store;
  private readonly facts: FactBus;

  constructor({ store, facts }: Core) {
    this.store = store;
    this.facts = facts;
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
    return this.facts.state('friendship-changed', { actorId: memberId, otherId }, async () => {
      await this.store.run(changeFriendshipScript, friendshipCall(this.store, 'dissolve', memberId, otherId));
    });
  }

  private async change(action: Action, actorId: MemberId, otherId: MemberId): Promise<void> {
    if (actorId === otherId)
      throw new Refusal(action.endsWith('block') ? { code: 'not-yourself' } : { code: 'befriend-self' });
    const { redis, keys } = this.store;
    const [exists, theyAsked] = await Promise.all([
      redis.exists(keys.account(otherId)),
      redis.zscore(keys.requestsReceived(actorId), otherId),
    ]);
    if (!exists) throw new NotFound();

    // The outbox keeps this guess, in case the process dies before the outcome corrects it.
    const accepts = theyAsked && (action === 'accept' || action === 'request');
    const change: Facts['friendship-changed'] = {
      actorId,
      otherId,
      acceptedAt: accepts ? Date.now() : undefined,
      isByInvitation: action === 'befriend',
    };
    await this.facts.state('friendship-changed', change, async () => {
      const outcome = await this.store.run(
        changeFriendshipScript,
        friendshipCall(this.store, action, actorId, otherId),
      );
      if (outcome === 'missing') throw new NotFound();
      if (outcome === 'notAsked') throw new Refusal({ code: 'not-asked' });
      if (outcome === 'myLimit') throw new Refusal({ code: 'my-friend-limit', limit: limits.friends });
      if (outcome === 'theirLimit') throw new Refusal({ code: 'their-friend-limit', limit: limits.friends });
      change.acceptedAt = outcome === 'befriended' ? Date.now() : undefined;
    });
  }
}
