import type { GroupId, MemberId } from './ids.ts';

export interface Invitation {
  code: string;
  inviterId: MemberId;
  expiresAt: number;
  usesLeft: number;
  /** A group that the newcomer joins too. */
  groupId?: GroupId;
}
