import { endpoint } from '../endpoint.ts';
import { member, presentMember } from '../resources/profile.ts';
import { listOf, paging, presentList } from '../schemas.ts';
import { oneMember } from './members.ts';

const tag = 'Friends';
const listing = { method: 'get', tag, query: paging, response: listOf(member) } as const;

const REQUEST_LISTS = [
  {
    direction: 'received',
    name: 'listReceivedRequests',
    summary: 'List the friend requests that wait for your answer',
  },
  { direction: 'sent', name: 'listSentRequests', summary: 'List the friend requests that you have sent' },
] as const;

const ACTIONS = [
  { action: 'request', name: 'requestFriend', summary: 'Send a friend request', limit: 'friendRequest' },
  { action: 'accept', name: 'acceptFriend', summary: 'Accept a friend request' },
  { action: 'decline', name: 'declineFriend', summary: 'Decline a friend request' },
  { action: 'cancel', name: 'cancelFriendRequest', summary: 'Take back your friend request' },
  { action: 'remove', name: 'removeFriend', summary: 'End a friendship' },
] as const;

export const friendEndpoints = [
  endpoint({
    ...listing,
    name: 'listFriends',
    path: '/friends',
    summary: 'List your friends, by name',
    handle: async ({ fakebook, me, query }) =>
      presentList(await fakebook.profiles.friends(me, me, query), presentMember),
  }),

  ...REQUEST_LISTS.map(({ direction, ...described }) =>
    endpoint({
      ...listing,
      ...described,
      path: `/friends/${direction}`,
      handle: async ({ fakebook, me, query }) =>
        presentList(await fakebook.profiles.requests(me, direction, query.cursor), presentMember),
    }),
  ),

  ...ACTIONS.map(({ action, ...described }) =>
    endpoint({
      ...described,
      method: 'post',
      path: `/friends/:member/${action}`,
      tag,
      params: oneMember,
      handle: ({ fakebook, me, params }) => fakebook.friendships[action](me, params.member),
    }),
  ),
];
