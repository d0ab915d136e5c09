import type { Store } from '../../redis/store.ts';
import type { Core } from '../core.ts';
import type { CommentId, ConversationId, MemberId, PostId } from '../ids.ts';
import type { Photo, Place } from '../photos/photo.ts';

export type Subject =
  | { kind: 'post'; postId: PostId }
  | { kind: 'comment'; postId: PostId; commentId: CommentId }
  | { kind: 'message'; conversationId: ConversationId; number: number }
  | { kind: 'member'; memberId: MemberId };

/** What the reporter saw. It is all that an admin is shown, and an edit cannot change it. */
export interface Evidence {
  authorId: MemberId;
  text: string;
  photos?: Pick<Photo, 'id'>[];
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
export function judgesOf({ authorId }: Report, adminIds: MemberId[]): MemberId[] {
  return adminIds.length === 1 ? adminIds : adminIds.filter((id) => id !== authorId);
}

export function placeOf(subject: Subject): Place {
  if (subject.kind === 'member') return { kind: 'member', id: subject.memberId };
  return subject.kind === 'message'
    ? { kind: 'conversation', id: subject.conversationId }
    : { kind: 'post', id: subject.postId };
}

/** A reported photo is kept, though its author deletes it, until the report goes. */
export function deleteReport(
  { store, darkroom }: Core,
  { id, subject, photos = [] }: Report,
): Promise<unknown> {
  return darkroom.replace(
    placeOf(subject),
    photos.map((photo) => photo.id),
    () => store.redis.hdel(store.keys.reports, id),
  );
}

/** The open reports, oldest first. */
export async function loadReports({ redis, keys }: Store): Promise<Report[]> {
  return (await redis.hvals(keys.reports))
    .map((record) => JSON.parse(record) as Report)
    .sort((a, b) => a.at - b.at);
}
