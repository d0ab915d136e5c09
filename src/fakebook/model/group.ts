import type { GroupId } from './ids.ts';

export const PRIVACIES = ['open', 'closed', 'secret'] as const;
export type Privacy = (typeof PRIVACIES)[number];

export const ROLES = ['owner', 'moderator', 'member'] as const;
export const GROUP_STANDINGS = [...ROLES, 'invited', 'asked', 'banned'] as const;
export type GroupStanding = (typeof GROUP_STANDINGS)[number];

/** A group as it stands to one member. */
export interface GroupRef {
  id: GroupId;
  name: string;
  privacy: Privacy;
  standing?: GroupStanding;
}

export const isRole = (standing?: GroupStanding): boolean => ROLES.some((role) => role === standing);
export const isStaff = (standing?: GroupStanding): boolean =>
  standing === 'owner' || standing === 'moderator';

/** The one rule for who knows that a group exists. What is in it is for its members alone. */
export function canSeeGroup({ privacy, standing }: GroupRef): boolean {
  return privacy !== 'secret' || isRole(standing) || standing === 'invited';
}
