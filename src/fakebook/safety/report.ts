import type { Store } from '../../redis/store.ts';
import type { CommentId, ConversationId, MemberId, PostId } from '../ids.ts';
import type { Photo } from '../photos/photo.ts';

export type Subject =
  | { kind: 'post'; postId: PostId }
  | { kind: 'comment'; postId: PostId; commentId: CommentId }
  | { kind: 'message'; conversationId: ConversationId; number: number }
  | { kind: 'member'; memberId: MemberId };

/** What the reporter saw. It is all that an admin is shown, and an edit cannot change it. */
export interface Evidence {
  authorId: MemberId;
  text: string;
  photos?: Photo[];
}

export interface Report extends Evidence {
  id: string;
  subject: Subject;
  reporterId: MemberId;
  reason: string;
  at: number;
}

/** The open reports, oldest first. */
export async function loadReports({ redis, keys }: Store): Promise<Report[]> {
  return (await redis.hvals(keys.reports))
    .map((record) => JSON.parse(record) as Report)
    .sort((a, b) => a.at - b.at);
}
