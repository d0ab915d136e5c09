import type { CommentId, PostId } from '../ids.ts';

export type NotificationKind =
  | 'request'
  | 'accepted'
  | 'wall'
  | 'mention'
  | 'report'
  | 'download'
  | 'like'
  | 'comment'
  | 'thread'
  | 'reply'
  | 'commentLike';

/** What a notification is about. All who did the same to the same thing are grouped under one topic. */
export interface Topic {
  kind: NotificationKind;
  postId?: PostId;
  commentId?: CommentId;
}

export function formatTopic({ kind, postId, commentId }: Topic): string {
  return [kind, postId, commentId].filter(Boolean).join(':');
}

export function parseTopic(name: string): Topic {
  const [kind, postId, commentId] = name.split(':');
  return {
    kind: kind as NotificationKind,
    postId: postId ? (Number(postId) as PostId) : undefined,
    commentId: commentId ? (Number(commentId) as CommentId) : undefined,
  };
}
