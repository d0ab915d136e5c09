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
  /** Only a name in an imported chat, which stands for no member. */
  isLabel?: boolean;
}

export const labelled = (name: string): Person => ({
  id: 0 as MemberId,
  fullName: name,
  firstName: name,
  isLabel: true,
});

export function fullNameOf(name: string, surname: string): string {
  return surname ? `${name} ${surname}` : name;
}
