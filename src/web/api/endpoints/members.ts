import { z } from 'zod';
import type { MemberId } from '../../../fakebook/model/ids.ts';
import { endpoint } from '../endpoint.ts';
import { member, presentMember, presentProfile, profile } from '../resources/profile.ts';
import { idInput, listOf, paging, presentList } from '../schemas.ts';

export const oneMember = { member: idInput<MemberId>() };

const reading = { method: 'get', tag: 'Profiles' } as const;

export const memberEndpoints = [
  endpoint({
    ...reading,
    name: 'listMembers',
    path: '/members',
    summary: 'List the members, by name',
    query: paging,
    response: listOf(member),
    handle: async ({ fakebook, me, query }) =>
      presentList(await fakebook.profiles.members(me, query.cursor), presentMember),
  }),

  endpoint({
    ...reading,
    name: 'getProfile',
    path: '/members/:member',
    summary: 'Read a member’s profile',
    params: oneMember,
    response: profile,
    handle: async ({ fakebook, me, params }) =>
      presentProfile(await fakebook.profiles.get(me, params.member)),
  }),

  endpoint({
    ...reading,
    name: 'listMemberFriends',
    path: '/members/:member/friends',
    summary: 'List a member’s friends, by name',
    params: oneMember,
    query: { ...paging, mutual: z.boolean().optional().describe('Only those who are your friends too.') },
    response: listOf(member),
    handle: async ({ fakebook, me, params, query }) =>
      presentList(await fakebook.profiles.friends(me, params.member, query), presentMember),
  }),
];
