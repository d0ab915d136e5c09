import { script } from '../../redis/script.ts';
import { refusals } from '../../wording/refusals.ts';
import { converge } from '../converge.ts';
import type { Core } from '../core.ts';
import { Forbidden, NotFound, Refusal } from '../errors.ts';
import { dropFeed } from '../feeds/feed-cache.ts';
import type { GroupId, MemberId } from '../ids.ts';
import type { Notifier } from '../notifications/notifier.ts';
import type { Task } from '../tasks.ts';
import { type GroupStanding, groupMemberIds, isRole, readGroups } from './group.ts';
import { type ActionOnOther, actionsOnOthers, ownActions, type Rule } from './rules.ts';

const changeMembershipScript = script<'done' | 'moved' | 'missing' | 'lastOwner'>('change-membership');

const LEVELS = ['all', 'mine', 'none'] as const;

type OnLeave = (memberId: MemberId, groupId: GroupId) => Promise<void>;

interface Change {
  groupId: GroupId;
  memberId: MemberId;
  actorId: MemberId;
  was?: GroupStanding;
  at: number;
}

/** Joining, leaving, and what staff do to members. Each action may be repeated. */
export class Memberships {
  private readonly leaveFollowers: OnLeave[] = [];
  private readonly changed: Task<Change>;

  constructor(
    private readonly core: Core,
    private readonly notifier: Notifier,
  ) {
    this.changed = core.tasks.define('membership-changed', (change) => this.follow(change));
  }

  /** Adds to what follows a member's leaving a group, or being put out of it. It may run twice. */
  onLeave(follow: OnLeave): void {
    this.leaveFollowers.push(follow);
  }

  join(memberId: MemberId, groupId: GroupId): Promise<void> {
    return this.apply(ownActions.join, memberId, groupId, memberId);
  }

  leave(memberId: MemberId, groupId: GroupId): Promise<void> {
    return this.apply(ownActions.leave, memberId, groupId, memberId);
  }

  async act(actorId: MemberId, groupId: GroupId, action: ActionOnOther, memberId: MemberId): Promise<void> {
    // Staff can act on someone who has blocked them: a block must not be a way to stay.
    if (action === 'invite' || !(await this.standing(groupId, memberId)))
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
    if (!isRole(await this.standing(groupId, memberId))) throw new NotFound();
    if (!LEVELS.some((known) => known === level)) throw new Refusal(refusals.badField('level'), 'level');
    await redis.hset(keys.groupLevels(groupId), String(memberId), level);
  }

  /** With no check at all: for a group or a member that is being deleted. */
  async force(groupId: GroupId, memberId: MemberId, becomes?: GroupStanding): Promise<void> {
    for (let isDone = false; !isDone; ) {
      const was = await this.standing(groupId, memberId);
      isDone = await this.write(
        { groupId, memberId, actorId: memberId, was, at: Date.now() },
        becomes,
        was,
        true,
      );
    }
  }

  private async standing(groupId: GroupId, memberId: MemberId): Promise<GroupStanding | undefined> {
    const { redis, keys } = this.core.store;
    return ((await redis.hget(keys.groupsOf(memberId), String(groupId))) ?? undefined) as
      | GroupStanding
      | undefined;
  }

  private async apply(rule: Rule, actorId: MemberId, groupId: GroupId, memberId: MemberId): Promise<void> {
    for (let isDone = false; !isDone; ) {
      const [[group], was] = await Promise.all([
        readGroups(this.core.store, actorId, [groupId]),
        this.standing(groupId, memberId),
      ]);
      if (!group) throw new NotFound();
      const becomes = rule(group, was);
      isDone =
        becomes === was ||
        (await this.write({ groupId, memberId, actorId, was, at: Date.now() }, becomes, group.standing));
    }
  }

  private write(
    change: Change,
    becomes?: GroupStanding,
    actorWas?: GroupStanding,
    isForced = false,
  ): Promise<boolean> {
    const { store } = this.core;
    const { group, groupsOf, groupPeople } = store.keys;
    const { groupId, memberId, actorId, was, at } = change;
    return this.changed.rightAfter(change, async () => {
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
      if (outcome === 'lastOwner') throw new Forbidden(refusals.lastOwner);
      return outcome === 'done';
    });
  }

  /** The feed is made anew, and notifications say how things now stand. */
  private async follow({ groupId, memberId, actorId, was, at }: Change): Promise<void> {
    const { store } = this.core;
    const { notifier } = this;
    await dropFeed(store, memberId);
    await converge(
      () => this.standing(groupId, memberId),
      async (standing) => {
        if (standing !== 'invited') await notifier.retract(memberId, { kind: 'groupInvite', groupId });
        else if (!was && actorId !== memberId)
          await notifier.set(memberId, { kind: 'groupInvite', groupId }, actorId, at);
        if (standing === 'asked' || was === 'asked') {
          for (const staffId of await groupMemberIds(store, groupId, ['owner', 'moderator'])) {
            const isShown =
              standing === 'asked' && !(await store.redis.sismember(store.keys.hidden(staffId), memberId));
            await notifier.set(
              staffId,
              { kind: 'groupRequest', groupId },
              memberId,
              isShown ? at : undefined,
            );
          }
        }
        if (isRole(standing)) {
          if (was === 'asked' && actorId !== memberId)
            await notifier.set(memberId, { kind: 'groupJoined', groupId }, actorId, at);
          return;
        }
        await store.redis.hdel(store.keys.groupLevels(groupId), String(memberId));
        for (const kind of ['groupJoined', 'groupRequest'] as const)
          await notifier.retract(memberId, { kind, groupId });
        await notifier.quietHidden(memberId);
        if (isRole(was)) for (const follow of this.leaveFollowers) await follow(memberId, groupId);
      },
    );
  }
}
