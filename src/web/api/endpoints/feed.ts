import type { MemberId } from '../../../fakebook/model/ids.ts';
import { endpoint } from '../endpoint.ts';
import { post, presentPost } from '../resources/post.ts';
import { idInput, listOf, paging, presentList } from '../schemas.ts';

const listing = { method: 'get', tag: 'Posts', query: paging, response: listOf(post) } as const;

export const feedEndpoints = [
  endpoint({
    ...listing,
    name: 'listFeed',
    path: '/feed',
    summary: 'List your news feed, newest first',
    handle: async ({ fakebook, me, query }) =>
      presentList(await fakebook.feeds.news(me, query.cursor), presentPost),
  }),

  endpoint({
    ...listing,
    name: 'listPosts',
    path: '/posts',
    summary: 'List the posts to all members',
    handle: async ({ fakebook, me, query }) =>
      presentList(await fakebook.feeds.everyone(me, query.cursor), presentPost),
  }),

  endpoint({
    ...listing,
    name: 'listMemberPosts',
    path: '/members/:member/posts',
    summary: 'List the posts on a member’s profile',
    params: { member: idInput<MemberId>() },
    handle: async ({ fakebook, me, params, query }) =>
      presentList(await fakebook.feeds.wall(me, params.member, query.cursor), presentPost),
  }),

  endpoint({
    ...listing,
    name: 'listScheduledPosts',
    path: '/me/scheduled',
    summary: 'List your posts that are not yet due',
    handle: async ({ fakebook, me, query }) =>
      presentList(await fakebook.posts.collections.scheduled(me, query.cursor), presentPost),
  }),
];
