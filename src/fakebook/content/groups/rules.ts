import { Forbidden, Refusal } from '../../model/errors.ts';
import { type GroupRef, type GroupStanding, isRole, isStaff } from '../../model/group.ts';

/** How someone will stand in a group after an action. It throws if the actor, who stands as `group` says, may not. */
type Rule = (group: GroupRef, was: GroupStanding | undefined) => GroupStanding | undefined;

const RANKS: Partial<Record<GroupStanding, number>> = { owner: 2, moderator: 1 };
const rankOf = (standing?: GroupStanding): number => (standing && RANKS[standing]) ?? 0;

/** Owners may act on anyone, and moderators on those below them. */
const byStaff =
  (rule: Rule): Rule =>
  (group, was) => {
    if (group.standing !== 'owner' && rankOf(group.standing) <= rankOf(was))
      throw new Forbidden({ code: 'staff-only' });
    return rule(group, was);
  };

const appoint =
  (role: GroupStanding): Rule =>
  (group, was) => {
    if (group.standing !== 'owner') throw new Forbidden({ code: 'owners-only' });
    if (!isRole(was)) throw new Refusal({ code: 'not-in-group' });
    return role;
  };

export const ownActions = {
  join({ privacy }, was) {
    if (was === 'banned') throw new Forbidden({ code: 'banned' });
    if (isRole(was)) return was;
    return was === 'invited' || privacy === 'open' ? 'member' : 'asked';
  },
  /** Also declines an invitation, and takes back a request. */
  leave: (_group, was) => (was === 'banned' ? was : undefined),
} satisfies Record<string, Rule>;

export const actionsOnOthers = {
  /** An invitation lets someone in, so outside open groups it is for staff. */
  invite({ privacy, standing }, was) {
    if (!(privacy === 'open' ? isRole(standing) : isStaff(standing)))
      throw new Forbidden({ code: 'staff-only' });
    if (was === 'banned') throw new Refusal({ code: 'is-banned' });
    return was === 'asked' ? 'member' : (was ?? 'invited');
  },
  approve: byStaff((_group, was) => {
    if (was !== 'asked' && !isRole(was)) throw new Refusal({ code: 'not-asked-to-join' });
    return was === 'asked' ? 'member' : was;
  }),
  /** Also declines a request, withdraws an invitation and lifts a ban. */
  remove: byStaff(() => undefined),
  ban: byStaff(() => 'banned'),
  owner: appoint('owner'),
  moderator: appoint('moderator'),
  member: appoint('member'),
} satisfies Record<string, Rule>;

export type ActionOnOther = keyof typeof actionsOnOthers;
export type { Rule };
