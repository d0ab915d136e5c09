import type { GroupStanding } from './group.ts';
import type { CommentId, ConversationId, GroupId, MemberId, PostId } from './ids.ts';
import type { Invitation } from './invitation.ts';
import type { Place } from './photo.ts';

/**
 * What a write states, by name. `listeners.ts` lists who hears each. The name is also that of the job that carries
 * it, so it is never changed, and a fact holds ids and times but no member's text.
 */
export interface Facts {
  'member-joined': { memberId: MemberId; invitation?: Invitation };
  'name-changed': { memberId: MemberId };
  'password-changed': { memberId: MemberId };
  /** Suspended, leaving, back again, or made an admin. */
  'standing-changed': { memberId: MemberId };
  /** `day` is as 20300131. */
  'birthday-came': { memberId: MemberId; day: number; at: number };
  /** `acceptedAt` is set when the change, if it made them friends, answered the other's request. */
  'friendship-changed': {
    actorId: MemberId;
    otherId: MemberId;
    acceptedAt?: number;
    isByInvitation?: boolean;
  };
  'block-changed': { actorId: MemberId; otherId: MemberId };
  'membership-changed': {
    groupId: GroupId;
    memberId: MemberId;
    actorId: MemberId;
    was?: GroupStanding;
    at: number;
  };

  /** A group was deleted, and its posts have gone. */
  'group-emptied': { groupId: GroupId };

  /** Written, edited or deleted. */
  'post-changed': { postId: PostId };
  'comment-changed': { postId: PostId; commentId: CommentId; authorId: MemberId; parentId?: CommentId };
  'like-changed': { postId: PostId; memberId: MemberId };
  'comment-like-changed': { postId: PostId; commentId: CommentId; memberId: MemberId; at: number };
  /** A video or a recording waits to be converted. */
  'media-added': { place: Place; id: string };
  'conversion-failed': { place: Place; id: string; at: number };
  voted: { postId: PostId };
  'poll-closed': { postId: PostId; at: number };

  /** The host changed or cancelled an event, or the one date with this `number`. */
  'event-notice': {
    kind: 'eventChanged' | 'eventCancelled';
    postId: PostId;
    actorId: MemberId;
    at: number;
    number?: number;
  };
  /** For the date with this `number`, or with 0 for all dates. */
  'answer-changed': { postId: PostId; memberId: MemberId; number: number; at: number };
  'guests-invited': { postId: PostId; at: number };
  'guests-messaged': { postId: PostId; commentId: CommentId; memberIds: MemberId[]; at: number };
  'event-near': { postId: PostId; memberIds: MemberId[]; day: number; at: number };
  /** Members on the waiting list got a place. */
  'seat-given': { postId: PostId; memberIds: MemberId[]; day: number; at: number };

  'conversation-changed': { conversationId: ConversationId; leaverId?: MemberId };
  /** Sent, edited, deleted or removed. */
  'message-changed': { conversationId: ConversationId; number: number };
  /** These members may have a new notification or message. */
  'unread-changed': { memberIds: MemberId[] };
}

export type FactName = keyof Facts;
