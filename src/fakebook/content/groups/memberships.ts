import { script } from '../../../platform/redis/script.ts';
import { Forbidden, NotFound, Refusal } from '../../model/errors.ts';
import type { Facts } from '../../model/facts.ts';
import { type GroupStanding, isRole } from '../../model/group.ts';
import type { GroupId, MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { readGroups, standingIn } from '../../storage/records/groups.ts';
import { type ActionOnOther, actionsOnOthers, ownActions, type Rule } from './rules.ts';

const changeMembershipScript = script<'done' | 'moved' | 'missing' | 'lastOwner'>(
  'fakebook/content/groups/change-membership.lua',
);

const LEVELS = ['all', 'mine', 'none'] as const;

/** Joining, leaving, and what staff do to members. Each action may be repeated. */
export class Memberships {
  constructor(private readonly core: Core) {}

  join(memberId: MemberId, groupId: GroupId): Promise<void> {
    return this.apply(ownActions.join, memberId, groupId, memberId);
  }

  leave(memberId: MemberId, groupId: GroupId): Promise<void> {
    return this.apply(ownActions.leave, memberId, groupId, memberId);
  }

  async act(actorId: MemberId, groupId: GroupId, action: ActionOnOther, memberId: MemberId): Promise<void> {
    // Staff can act on someone who has blocked them: a block must not be a way to stay.
    if (action === 'invite' || !(await standingIn(this.core.store, groupId, memberId)))
      await this.core.people.get(actorId, memberId);
    await this.apply(actionsOnOthers[action], actorId, groupId, memberId);
  }

  /** For a newcomer whose invitation link named the group. */
  async admit(inviterId: MemberId, groupId: GroupId, memberId: MemberId): Promise<void> {
    await this.act(inviterId, groupId, 'invite', memberId);
    await this.join(memberId, groupId);
  }

  /** Of a group's posts: to hear of all, only of what concerns oneself, or of none. */
  async setLevel(memberId: MemberId, groupId: GroupId, level: string): Promise<void> {
    const { redis, keys } = this.core.store;
    if (!isRole(await standingIn(this.core.store, groupId, memberId))) throw new NotFound();
    if (!LEVELS.some((known) => known === level))
      throw new Refusal({ code: 'bad-field', field: 'level' }, 'level');
    await redis.hset(keys.groupLevels(groupId), String(memberId), level);
  }

  /** With no check at all: for a group or a member that is being deleted. */
  async force(groupId: GroupId, memberId: MemberId, becomes?: GroupStanding): Promise<void> {
    for (let isDone = false; !isDone; ) {
      const was = await standingIn(this.core.store, groupId, memberId);
      isDone = await this.write(
        { groupId, memberId, actorId: memberId, was, at: Date.now() },
        becomes,
        was,
        true,
      );
    }
  }

  private async apply(rule: Rule, actorId: MemberId, groupId: GroupId, memberId: MemberId): Promise<void> {
    for (let isDone = false; !isDone; ) {
      const [[group], was] = await Promise.all([
        readGroups(this.core.store, actorId, [groupId]),
        standingIn(this.core.store, groupId, memberId),
      ]);
      if (!group) throw new NotFound();
      const becomes = rule(group, was);
      isDone =
        becomes === was ||
        (await this.write({ groupId, memberId, actorId, was, at: Date.now() }, becomes, group.standing));
    }
  }

  private write(
    change: Facts['membership-changed'],
    becomes?: GroupStanding,
    actorWas?: GroupStanding,
    isForced = false,
  ): Promise<boolean> {
    const { store } = this.core;
    const { group, groupsOf, groupPeople } = store.keys;
    const { groupId, memberId, actorId, was, at } = change;
    return this.core.facts.state('membership-changed', change, async () => {
      const outcome = await store.run(changeMembershipScript, {
        keys: [
          group(groupId),
          groupsOf(memberId),
          groupsOf(actorId),
          groupPeople(groupId, was ?? ''),
          groupPeople(groupId, becomes ?? ''),
        ],
        args: [groupId, memberId, was ?? '', becomes ?? '', actorWas ?? '', at, Number(isForced)],
      });
      if (outcome === 'missing') throw new NotFound();
      if (outcome === 'lastOwner') throw new Forbidden({ code: 'last-owner' });
      return outcome === 'done';
    });
  }
}

/** Drops the notification level of someone who is no longer in the group. */
export async function forgetLevel(
  { store }: Core,
  { groupId, memberId }: Facts['membership-changed'],
): Promise<void> {
  if (!isRole(await standingIn(store, groupId, memberId)))
    await store.redis.hdel(store.keys.groupLevels(groupId), String(memberId));
}
