import { z } from 'zod';
import type { GroupId, MemberId } from '../../../fakebook/model/ids.ts';
import { endpoint } from '../endpoint.ts';
import { group, presentGroup } from '../resources/group.ts';
import { post, presentPost } from '../resources/post.ts';
import { member, presentMember } from '../resources/profile.ts';
import { commentHit, messageHit, presentCommentHit, presentMessageHit } from '../resources/search-hit.ts';
import { idInput, listOf, paging, presentList, timeInput } from '../schemas.ts';

const MOST_NAMES_FOUND = 100;

const searching = { method: 'get', tag: 'Search' } as const;

const byName = { q: z.string() };

const byWords = {
  q: z.string().optional().describe('Words that must all occur. May be left out beside a filter.'),
  authorId: idInput<MemberId>().optional(),
  groupId: idInput<GroupId>().optional(),
  since: timeInput.optional(),
  until: timeInput.optional(),
  ...paging,
};

export const searchEndpoints = [
  endpoint({
    ...searching,
    name: 'searchPosts',
    path: '/search/posts',
    summary: 'Find posts, newest first',
    query: byWords,
    response: listOf(post),
    handle: async ({ fakebook, me, query: { q = '', cursor, ...filters } }) =>
      presentList(await fakebook.search.posts.find(me, q, cursor, filters), presentPost),
  }),

  endpoint({
    ...searching,
    name: 'searchComments',
    path: '/search/comments',
    summary: 'Find comments, newest first',
    query: byWords,
    response: listOf(commentHit),
    handle: async ({ fakebook, me, query: { q = '', cursor, ...filters } }) =>
      presentList(await fakebook.search.comments.find(me, q, cursor, filters), presentCommentHit),
  }),

  endpoint({
    ...searching,
    name: 'searchMessages',
    path: '/search/messages',
    summary: 'Find messages in your conversations, newest first',
    query: byWords,
    response: listOf(messageHit),
    handle: async ({ fakebook, me, query: { q = '', cursor, ...filters } }) =>
      presentList(await fakebook.search.messages.find(me, q, cursor, filters), presentMessageHit),
  }),

  endpoint({
    ...searching,
    name: 'searchMembers',
    path: '/search/members',
    summary: 'Find members by name',
    query: byName,
    response: listOf(member),
    async handle({ fakebook: { profiles, search }, me, query }) {
      const found = await search.people.find(me, query.q, MOST_NAMES_FOUND);
      return presentList({ items: await profiles.withStandings(me, found) }, presentMember);
    },
  }),

  endpoint({
    ...searching,
    name: 'searchGroups',
    path: '/search/groups',
    summary: 'Find groups by name',
    query: byName,
    response: listOf(group),
    handle: async ({ fakebook, me, query }) =>
      presentList({ items: await fakebook.groups.reader.find(me, query.q, MOST_NAMES_FOUND) }, presentGroup),
  }),
];
