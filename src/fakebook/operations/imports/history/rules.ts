import type { MemberId } from '../../../model/ids.ts';

/** For this long, what a member removed comes back if the name that they claimed proves not to be theirs. */
export const REVERSIBLE_DAYS = 30;

/** A member's word that a name in the chat is theirs. */
export interface Claim {
  memberId: MemberId;
  /** The imports that were there for them to read. A later one could say anything under their name. */
  runIds: string[];
  /** Its member's account is gone. It stands until their removals are final, so that nobody else can take the name. */
  isErased?: boolean;
}

/** Who has confirmed what these imports brought under a name. */
export const confirmedBy = (claim: Claim | undefined, runIds: string[]): MemberId | undefined =>
  runIds.every((id) => claim?.runIds.includes(id)) ? claim?.memberId : undefined;

/** A message that was removed. It outlives the message and its import, so that no other import brings that back. */
export interface Removal {
  /** Set while it can be reversed. The message is then hidden, but still stored. */
  pending?: { memberId: MemberId; nameId: string; at: number };
}
