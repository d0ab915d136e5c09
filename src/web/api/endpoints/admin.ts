import { z } from 'zod';
import { NotFound } from '../../../fakebook/model/errors.ts';
import type { GroupId } from '../../../fakebook/model/ids.ts';
import { creation, endpoint } from '../endpoint.ts';
import { invitation, presentInvitation } from '../resources/invitation.ts';
import { memberRecord, presentMemberRecord } from '../resources/member-record.ts';
import { idInput, listOf, paging, presentList } from '../schemas.ts';
import { oneMember } from './members.ts';

const forAdmins = { tag: 'Admin', isForAdmins: true };

/** Removing, promoting and reset links ask for the admin's password, so no token can do them. */
const CHANGES = [
  {
    change: 'suspended',
    name: 'suspendMember',
    path: '/admin/members/:member/suspend',
    summary: 'Suspend a member',
  },
  {
    change: 'restored',
    name: 'restoreMember',
    path: '/admin/members/:member/restore',
    summary: 'End a suspension',
  },
] as const;

export const adminEndpoints = [
  endpoint({
    ...forAdmins,
    name: 'listMemberRecords',
    method: 'get',
    path: '/admin/members',
    summary: 'List all members, newest first',
    query: { q: z.string().optional().describe('A name, an e-mail address or a login name.'), ...paging },
    response: listOf(memberRecord),
    handle: async ({ fakebook, me, query }) =>
      presentList(await fakebook.admin.members(me, query.q, query.cursor), presentMemberRecord),
  }),

  ...CHANGES.map(({ change, ...described }) =>
    endpoint({
      ...forAdmins,
      ...described,
      method: 'post',
      params: oneMember,
      handle: ({ fakebook, me, params }) => fakebook.admin.change(me, params.member, change),
    }),
  ),

  endpoint({
    ...forAdmins,
    name: 'listInvitations',
    method: 'get',
    path: '/admin/invitations',
    summary: 'List the open invitations, newest first',
    response: listOf(invitation),
    handle: async ({ fakebook, me, req }) =>
      presentList({ items: await fakebook.admin.invitations.list(me) }, (one) => presentInvitation(req, one)),
  }),

  creation({
    ...forAdmins,
    name: 'createInvitation',
    path: '/admin/invitations',
    summary: 'Make an invitation',
    body: {
      uses: z.int().describe('How many people may join by it.'),
      days: z.int().describe('How long it lasts.'),
      groupId: idInput<GroupId>().optional().describe('A group of yours that they join too.'),
    },
    response: invitation,
    create: ({ fakebook, me, body }) => fakebook.admin.invitations.create(me, body),
    async show({ fakebook, me, req }, code: string) {
      const made = (await fakebook.admin.invitations.list(me)).find((one) => one.code === code);
      if (!made) throw new NotFound();
      return presentInvitation(req, made);
    },
  }),

  endpoint({
    ...forAdmins,
    name: 'revokeInvitation',
    method: 'delete',
    path: '/admin/invitations/:code',
    summary: 'Revoke an invitation',
    params: { code: z.string() },
    handle: ({ fakebook, me, params }) => fakebook.admin.invitations.revoke(me, params.code),
  }),
];
