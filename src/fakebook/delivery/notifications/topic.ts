import type { CommentId, ConversationId, GroupId, PostId } from '../../model/ids.ts';

type NotificationKind =
  | 'request'
  | 'accepted'
  | 'joined'
  | 'birthday'
  | 'wall'
  | 'album'
  | 'mention'
  | 'like'
  | 'comment'
  | 'thread'
  | 'reply'
  | 'commentLike'
  | 'pollClosed'
  | 'pollChanged'
  | 'announcement'
  | 'groupPost'
  | 'groupInvite'
  | 'groupRequest'
  | 'groupJoined'
  | 'eventChanged'
  | 'eventCancelled'
  | 'eventDeleted'
  | 'eventReminder'
  | 'eventSeat'
  | 'eventInvite'
  | 'eventMessage'
  | 'eventGoing'
  | 'eventWaiting'
  | 'eventMaybe'
  | 'eventDeclined'
  | 'report'
  | 'download'
  | 'videoFailed'
  | 'audioFailed'
  | 'backupFailed'
  | 'backupCopyFailed'
  | 'diskFull';

/** What a notification is about. All who did the same to the same thing are grouped under one topic. */
export interface Topic {
  kind: NotificationKind;
  postId?: PostId;
  commentId?: CommentId;
  groupId?: GroupId;
  conversationId?: ConversationId;
  /** A date, as 20300131. */
  day?: number;
}

/** As `reply:12:34`, `groupInvite:g5` or `eventReminder:12:d20300131`. */
export function formatTopic({ kind, postId, commentId, groupId, conversationId, day }: Topic): string {
  const marked = [groupId && `g${groupId}`, conversationId && `c${conversationId}`, day && `d${day}`];
  return [kind, postId, commentId, ...marked].filter(Boolean).join(':');
}

export function parseTopic(name: string): Topic {
  const [, kind, ...ids] =
    /^(\w+)(?::(\d+))?(?::(\d+))?(?::g(\d+))?(?::c(\d+))?(?::d(\d+))?$/.exec(name) ?? [];
  const [postId, commentId, groupId, conversationId, day] = ids.map((id) => (id ? Number(id) : undefined));
  return { kind, postId, commentId, groupId, conversationId, day } as Topic;
}
