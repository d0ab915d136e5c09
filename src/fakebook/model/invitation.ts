import type { GroupId, MemberId } from './ids.ts';

/** Whom a personal invitation is for. It has a name, an address or both. */
export interface Invitee {
  name?: string;
  email?: string;
}

export interface Invitation extends Invitee {
  code: string;
  inviterId: MemberId;
  expiresAt: number;
  usesLeft: number;
  /** A group that the newcomer joins too. */
  groupId?: GroupId;
}
