import { revokeCalendar } from './content/events/calendar-subscriptions.ts';
import { forgetLevel } from './content/groups/memberships.ts';
import {
  deleteIfAbandoned,
  recheckConversationsOf,
  recheckDirectConversation,
  recheckSharedConversations,
  updateParticipantsInboxes,
} from './content/messages/listeners.ts';
import { fitToAlbum } from './content/posts/additions.ts';
import { updateTimelines } from './content/posts/timelines.ts';
import { dropRetiredVersions, withVersions } from './content/posts/versions.ts';
import { alertParticipants } from './delivery/alerts/alerts.ts';
import { dropBothFeeds, dropMembersFeed, fanOut, updateAuthorsFeed } from './delivery/feeds/fan-out.ts';
import { refreshCard, refreshConversation, refreshEditedCard } from './delivery/live/listeners.ts';
import { notifyOfAnnouncement } from './delivery/notifications/about-announcements.ts';
import { notifyOfComment } from './delivery/notifications/about-comments.ts';
import { notifyOfFailedConversion } from './delivery/notifications/about-conversions.ts';
import {
  notifyOfDeletedEvent,
  notifyOfEventChange,
  notifyOfSeat,
  remindGuests,
} from './delivery/notifications/about-events.ts';
import { notifyOfMembership } from './delivery/notifications/about-groups.ts';
import { notifyGuestsOfMessage, notifyHost, notifyInvited } from './delivery/notifications/about-guests.ts';
import { notifyOfBirthday, notifyOfFriendship } from './delivery/notifications/about-people.ts';
import {
  clearBadgesOfHiddenPost,
  notifyFormerVoters,
  notifyOfClosedPoll,
  notifyOfPost,
} from './delivery/notifications/about-posts.ts';
import { notifyOfCommentLike, notifyOfReaction } from './delivery/notifications/about-reactions.ts';
import { indexComments } from './delivery/search/comment-index.ts';
import { dropAbandonedIndex, indexMessage } from './delivery/search/message-index.ts';
import { indexPostWords } from './delivery/search/word-index.ts';
import { isEvent } from './model/post.ts';
import { welcomeNewcomer } from './operations/welcome.ts';
import { dropSuggestions, indexMemberName, shutOutInactive } from './people/listeners.ts';
import { revokeTokens } from './people/security/api-tokens.ts';
import type { Services } from './services.ts';
import type { Core } from './storage/core.ts';
import type { Listeners } from './storage/fact-bus.ts';

/** What the author's own pages read. Timelines come first, because a feed that fan-out passes over is built from them. */
const forTheAuthor = [updateTimelines, indexPostWords, updateAuthorsFeed];

/** Who hears each fact, in order. */
export function listenersOf({
  conversions,
  scheduling,
  trash,
  reminders,
  series,
  waitingLists,
  alerts,
  deletion,
  history,
}: Services): Listeners<Core> {
  return {
    'member-joined': { atOnce: [({ network }) => network.rememberGuard(), indexMemberName, welcomeNewcomer] },
    'name-changed': { atOnce: [indexMemberName] },
    'password-changed': { atOnce: [revokeCalendar, revokeTokens] },
    'standing-changed': {
      atOnce: [shutOutInactive, recheckConversationsOf, (_, { memberId }) => deletion.plan(memberId)],
    },
    'birthday-came': { atOnce: [notifyOfBirthday] },
    'friendship-changed': {
      atOnce: [dropBothFeeds, dropSuggestions, recheckDirectConversation, notifyOfFriendship],
    },
    'block-changed': { atOnce: [recheckSharedConversations] },
    'membership-changed': {
      atOnce: [
        dropMembersFeed,
        forgetLevel,
        notifyOfMembership,
        (_, fact) => waitingLists.withdrawLeaver(fact),
      ],
    },

    'group-emptied': { atOnce: [(_, { groupId }) => history.imports.clear(groupId)] },

    'post-changed': {
      atOnce: [withVersions(forTheAuthor), indexComments],
      inJob: [
        indexComments,
        withVersions(
          [...forTheAuthor, fanOut, notifyOfAnnouncement, notifyOfPost],
          [
            fitToAlbum,
            notifyOfDeletedEvent,
            notifyFormerVoters,
            refreshEditedCard,
            clearBadgesOfHiddenPost,
            dropRetiredVersions,
            async (_, { trashed }) => trashed && trash.plan(trashed),
            async (_, { current }) => current && scheduling.plan(current),
            async (_, { current }) => isEvent(current) && series.keepUp(current),
            async (_, { current }) => isEvent(current) && reminders.plan(current),
            async (_, { current }) => isEvent(current) && waitingLists.review(current),
          ],
        ),
      ],
    },
    'comment-changed': { atOnce: [indexComments], inJob: [refreshCard, notifyOfComment, indexComments] },
    'like-changed': { inJob: [refreshCard, notifyOfReaction] },
    'comment-like-changed': { inJob: [refreshCard, notifyOfCommentLike] },
    'media-added': { inJob: [(_, fact) => conversions.enqueue(fact)] },
    'conversion-failed': { atOnce: [notifyOfFailedConversion] },
    voted: { inJob: [refreshCard] },
    'poll-closed': { atOnce: [refreshCard, notifyOfClosedPoll] },

    'event-notice': { inJob: [notifyOfEventChange] },
    'answer-changed': { inJob: [refreshCard, notifyHost] },
    'guests-invited': { inJob: [notifyInvited] },
    'guests-messaged': { atOnce: [notifyGuestsOfMessage] },
    'event-near': { atOnce: [remindGuests] },
    'seat-given': { atOnce: [notifyOfSeat] },

    'conversation-changed': {
      atOnce: [
        updateParticipantsInboxes,
        refreshConversation,
        alertParticipants,
        deleteIfAbandoned,
        dropAbandonedIndex,
      ],
    },
    'message-changed': { atOnce: [indexMessage] },
    'unread-changed': {
      atOnce: [
        (_, { memberIds }) => alerts.mail.nudge(memberIds),
        (_, { memberIds }) => alerts.push.nudge(memberIds),
      ],
    },
  };
}
