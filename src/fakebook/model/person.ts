import type { MemberId } from './ids.ts';

/** A member as other members see them. */
export interface Person {
  id: MemberId;
  fullName: string;
  firstName: string;
  /** The id of their profile photo. */
  picture?: string;
  /** A block stands between them and the viewer, who is shown their name only to moderate a group. */
  isBlocked?: boolean;
}

export function fullNameOf(name: string, surname: string): string {
  return surname ? `${name} ${surname}` : name;
}
