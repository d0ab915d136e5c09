import type { MemberId } from './ids.ts';

/** A member who is named in a text, and the name as it was typed after its @. */
export interface Mention {
  id: MemberId;
  name: string;
}

export const mentionedIn = (text: { mentions?: Mention[] }): MemberId[] =>
  text.mentions?.map(({ id }) => id) ?? [];
