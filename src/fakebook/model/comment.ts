import type { Attached } from './attachment.ts';
import type { CommentId, MemberId, PostId } from './ids.ts';
import type { Mention } from './mention.ts';
import type { Formatted } from './typed-text.ts';

export interface Comment extends Formatted, Attached {
  id: CommentId;
  postId: PostId;
  authorId: MemberId;
  text: string;
  writtenAt: number;
  editedAt?: number;
  /** The top-level comment that this one answers. */
  parentId?: CommentId;
  mentions?: Mention[];
}

export const parseComment = (record: string): Comment => JSON.parse(record) as Comment;
