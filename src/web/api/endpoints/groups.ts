import { z } from 'zod';
import type { GroupId } from '../../../fakebook/model/ids.ts';
import { type Call, creation, endpoint } from '../endpoint.ts';
import {
  group,
  groupMember,
  groupStanding,
  presentGroup,
  presentGroupMember,
  privacy,
} from '../resources/group.ts';
import { post, presentPost } from '../resources/post.ts';
import { idInput, listOf, paging, presentList } from '../schemas.ts';

const tag = 'Groups';
const oneGroup = { group: idInput<GroupId>() };

const showGroup = async ({ fakebook, me }: Pick<Call, 'fakebook' | 'me'>, id: GroupId) =>
  presentGroup(await fakebook.groups.reader.get(me, id));

export const groupEndpoints = [
  endpoint({
    name: 'listGroups',
    method: 'get',
    path: '/groups',
    tag,
    summary: 'List the groups that you are in, are invited to or have asked to join',
    response: listOf(group),
    handle: async ({ fakebook, me }) =>
      presentList({ items: await fakebook.groups.reader.mine(me) }, presentGroup),
  }),

  endpoint({
    name: 'listOtherGroups',
    method: 'get',
    path: '/groups/others',
    tag,
    summary: 'List the groups that you could join, newest first',
    query: paging,
    response: listOf(group),
    handle: async ({ fakebook, me, query }) =>
      presentList(await fakebook.groups.reader.others(me, query.cursor), presentGroup),
  }),

  creation({
    name: 'createGroup',
    path: '/groups',
    tag,
    summary: 'Start a group',
    limit: 'post',
    body: {
      name: z.string(),
      about: z.string().optional(),
      privacy: privacy.optional().describe('`closed` unless given.'),
    },
    response: group,
    create: ({ fakebook, me, body }, submission) => fakebook.groups.create(me, { ...body, submission }),
    show: showGroup,
  }),

  endpoint({
    name: 'getGroup',
    method: 'get',
    path: '/groups/:group',
    tag,
    summary: 'Read a group’s details',
    params: oneGroup,
    response: group,
    handle: (call) => showGroup(call, call.params.group),
  }),

  endpoint({
    name: 'listGroupPosts',
    method: 'get',
    path: '/groups/:group/posts',
    tag,
    summary: 'List a group’s posts, newest first',
    description: 'Empty unless you are a member. To add one, publish a post with a `groupId`.',
    params: oneGroup,
    query: paging,
    response: listOf(post),
    async handle({ fakebook: { groups }, me, params, query }) {
      const { id } = await groups.reader.get(me, params.group);
      return presentList(await groups.reader.posts(me, id, 'posts', query.cursor), presentPost);
    },
  }),

  endpoint({
    name: 'listGroupMembers',
    method: 'get',
    path: '/groups/:group/members',
    tag,
    summary: 'List a group’s members, its staff first',
    params: oneGroup,
    query: {
      ...paging,
      standing: groupStanding
        .optional()
        .describe('Only these. `invited`, `asked` and `banned` are for its staff.'),
    },
    response: listOf(groupMember),
    async handle({ fakebook: { groups }, me, params, query: { standing, cursor } }) {
      const staff = standing || cursor ? [] : (['owner', 'moderator'] as const);
      const pages = await Promise.all(
        ([...staff, standing ?? 'member'] as const).map((one) =>
          groups.reader.people(me, params.group, one, cursor),
        ),
      );
      return presentList(
        { items: pages.flatMap(({ items }) => items), next: pages.at(-1)?.next },
        presentGroupMember,
      );
    },
  }),

  endpoint({
    name: 'joinGroup',
    method: 'post',
    path: '/groups/:group/join',
    tag,
    summary: 'Join a group, ask to join it, or accept its invitation',
    limit: 'friendRequest',
    params: oneGroup,
    response: group,
    async handle(call) {
      await call.fakebook.groups.memberships.join(call.me, call.params.group);
      return showGroup(call, call.params.group);
    },
  }),

  endpoint({
    name: 'leaveGroup',
    method: 'post',
    path: '/groups/:group/leave',
    tag,
    summary: 'Leave a group, take back your request, or decline its invitation',
    params: oneGroup,
    handle: ({ fakebook, me, params }) => fakebook.groups.memberships.leave(me, params.group),
  }),
];
