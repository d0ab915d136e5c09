import { members, others, unblocked } from './outcomes.ts';

/** A token without admin rights is told so. */
const admins = (status) => ({ ...members(403), admin: status });

async function invite({ site, clients: { admin }, params }) {
  params.code = await site.fakebook.admin.invitations.create(admin.id, { days: 1, uses: 1 });
}

export const apiPeopleRows = {
  'GET /members': members(200),
  'GET /members/:member': unblocked(200),
  'GET /members/:member/friends': unblocked(200),
  'GET /search/members': { ...members(200), query: { q: 'Olga' } },

  'GET /friends': members(200),
  'GET /friends/received': members(200),
  'GET /friends/sent': members(200),
  'POST /friends/:member/request': others(204),
  'POST /friends/:member/accept': { ...unblocked(422), friend: 204 },
  'POST /friends/:member/decline': others(204),
  'POST /friends/:member/cancel': others(204),
  'POST /friends/:member/remove': others(204),

  'GET /notifications': members(200),
  'POST /notifications/read': members(200),
  'GET /live': { ...members(200), query: { posts: ':post' } },

  'GET /admin/members': admins(200),
  'POST /admin/members/:member/suspend': { ...admins(204), isLast: 'admin' },
  'POST /admin/members/:member/restore': admins(204),
  'GET /admin/invitations': admins(200),
  'POST /admin/invitations': { ...admins(201), body: { days: 1, uses: 1 } },
  'DELETE /admin/invitations/:code': { ...admins(204), prepare: invite },
};
