import { excerpt } from '../../../platform/text/clean.ts';
import { plainText } from '../../../platform/text/marks.ts';
import { isoDay } from '../../../platform/time/day-numbers.ts';
import { attachedLabel } from '../../model/attachment-labels.ts';
import type { MemberId } from '../../model/ids.ts';
import { reactionLabels } from '../../model/reaction.ts';
import type { Notification } from './notifications.ts';

/** A notification in words, for its page, for mail and for a phone's screen. */
export interface NotificationText {
  /** Those who are named, if anyone did it. */
  names: string[];
  /** How many more did it. */
  others: number;
  action: string;
  /** The start of the post that it is about. */
  quote: string;
  path: string;
}

const dates = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'long', timeZone: 'UTC' });

function actionOf(
  { kind, post, commentId, group, day, actorCount, title, reaction }: Notification,
  viewerId: MemberId,
): string {
  const on = day ? ` on ${dates.format(new Date(isoDay(day)))}` : '';
  const event = `“${post?.event?.title}”${on}`;
  return {
    request: 'sent you a friend request',
    accepted: 'accepted your friend request',
    joined: 'joined with your invitation',
    birthday: `${actorCount > 1 ? 'have birthdays' : 'has a birthday'}${on}`,
    wall: 'wrote on your wall',
    album: 'added to your album',
    mention: commentId ? 'mentioned you in a comment' : 'mentioned you in a post',
    like: reaction ? reactionLabels[reaction].notice : 'reacted to your post',
    comment: post?.authorId === viewerId ? 'commented on your post' : 'commented on a post on your wall',
    thread: 'also commented on a post',
    reply: 'replied to your comment',
    commentLike: 'liked your comment',
    pollClosed: 'Your poll has closed',
    pollChanged: 'changed the question of a poll, so your vote was cleared',
    groupPost: `${post?.event ? 'planned an event' : 'posted'} in ${group?.name}`,
    announcement: group ? `has an announcement for ${group.name}` : 'has an announcement for all members',
    groupInvite: `invited you to ${group?.name}`,
    groupRequest: `asked to join ${group?.name}`,
    groupJoined: `let you into ${group?.name}`,
    eventChanged: `changed ${event}`,
    eventCancelled: `cancelled ${event}`,
    eventDeleted: `${title ? `“${title}”` : 'An event in your calendar'}${on} is off: it has been deleted`,
    eventReminder: `Coming up: ${event}`,
    eventSeat: `You now have a place at ${event}`,
    eventInvite: `invited you to ${event}`,
    eventMessage: `wrote to the guests of ${event}`,
    eventGoing: actorCount > 1 ? `are going to ${event}` : `is going to ${event}`,
    eventWaiting: `joined the waiting list for ${event}`,
    eventMaybe: `may come to ${event}`,
    eventDeclined: `can’t go to ${event}`,
    report: 'A member has reported something',
    download: 'Your download is ready',
    videoFailed: 'Your video cannot be played',
    audioFailed: 'Your recording cannot be played',
    backupFailed: 'The nightly backup failed',
    backupCopyFailed: 'The backup could not be copied to its safe place',
    diskFull: 'The server’s disk is nearly full',
  }[kind];
}

function pathOf(notification: Notification): string {
  const { kind, postId, commentId, groupId, conversationId, day, actors, actorCount } = notification;
  if (kind === 'eventDeleted') return '/events';
  if (kind.startsWith('event') && !commentId) return `/events/${postId}${day ? `?date=${isoDay(day)}` : ''}`;
  if (postId) return commentId ? `/posts/${postId}/comments/${commentId}` : `/posts/${postId}`;
  if (groupId) return kind === 'groupRequest' ? `/groups/${groupId}/people/asked` : `/groups/${groupId}`;
  if (conversationId) return `/messages/${conversationId}`;
  if (kind === 'videoFailed' || kind === 'audioFailed') return '/settings/import/conversations';
  if (kind === 'report') return '/admin/reports';
  if (kind.startsWith('backup') || kind === 'diskFull') return '/admin/health';
  if (kind === 'download') return '/settings/data';
  if (kind !== 'request' && actorCount === 1) return `/users/${actors[0]?.id}`;
  return kind === 'birthday' ? '/birthdays' : '/friends';
}

export function describeNotification(notification: Notification, viewerId: MemberId): NotificationText {
  const { actors, actorCount, post, message = post } = notification;
  // What nobody did, such as a reminder, has the member themselves as its actor.
  const names = actors
    .slice(0, actorCount === 2 ? 2 : 1)
    .flatMap(({ id, fullName }) => (id === viewerId ? [] : fullName));
  return {
    names,
    others: names.length > 0 ? actorCount - names.length : 0,
    action: actionOf(notification, viewerId),
    quote: excerpt(
      (message && plainText(message)) || post?.event?.title || post?.album?.title || attachedLabel(message),
    ),
    path: pathOf(notification),
  };
}

export const andOthers = (others: number): string =>
  others > 0 ? `and ${others} ${others === 1 ? 'other' : 'others'}` : '';

export const sentenceOf = ({ names, others, action }: NotificationText): string =>
  [names.join(' and '), andOthers(others), action].filter(Boolean).join(' ');
