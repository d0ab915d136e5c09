type Id<Kind extends string> = number & { readonly kind: Kind };

export type MemberId = Id<'member'>;
export type PostId = Id<'post'>;
export type GroupId = Id<'group'>;
export type CommentId = Id<'comment'>;
export type ConversationId = Id<'conversation'>;

/** Ids as Redis returns them. */
export function toIds<Kind extends number>(replies: string[]): Kind[] {
  return replies.map((reply) => Number(reply) as Kind);
}
