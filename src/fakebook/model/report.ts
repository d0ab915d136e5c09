import type { Attached } from './attachment.ts';
import type { CommentId, ConversationId, MemberId, PostId } from './ids.ts';
import type { Place } from './photo.ts';

export type Subject =
  | { kind: 'post'; postId: PostId }
  | { kind: 'comment'; postId: PostId; commentId: CommentId }
  | { kind: 'message'; conversationId: ConversationId; number: number }
  | { kind: 'member'; memberId: MemberId };

/** What the reporter saw. It is all that an admin is shown, and an edit cannot change it. */
export interface Evidence extends Attached {
  authorId: MemberId;
  text: string;
}

export interface Report extends Evidence {
  id: string;
  subject: Subject;
  /** Unset once they have been erased. */
  reporterId?: MemberId;
  reason: string;
  at: number;
}

/** A report about an admin is for the other admins, if there are any. */
export function reviewersOf({ authorId }: Report, adminIds: MemberId[]): MemberId[] {
  return adminIds.length === 1 ? adminIds : adminIds.filter((id) => id !== authorId);
}

export function placeOf(subject: Subject): Place {
  if (subject.kind === 'member') return { kind: 'member', id: subject.memberId };
  return subject.kind === 'message'
    ? { kind: 'conversation', id: subject.conversationId }
    : { kind: subject.kind, id: subject.postId };
}
