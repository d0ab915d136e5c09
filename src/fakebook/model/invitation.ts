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

/** A failed mail is tried again a few times. */
export type MailState = 'waiting' | 'sent' | 'failed';

/** An invitation as its maker and the admins see it. */
export interface OwnInvitation extends Invitation {
  /** The list that it was made from. */
  listId?: string;
  mail?: MailState;
}
