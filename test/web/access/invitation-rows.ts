import { admins, members } from './outcomes.ts';

const LIST = { person: 'Rose', by: 'print' };

async function letMembersInvite({ site }) {
  await site.fakebook.system.network.change({ name: 'Ours', signup: 'open', membersMayInvite: true });
}

async function prepare({ site, clients, params }) {
  await letMembersInvite({ site });
  params.code = (await clients.owner.does('/invitations', { days: 1, uses: 1 })).split('/').pop();
  params.list = (await clients.owner.does('/invitations/lists', LIST)).split('/').pop();
}

const makerAndAdmins = { ...admins(200), owner: 200, prepare };
/** The maker tries last, when the admin has revoked it. */
const revoking = { ...admins(303), prepare, isLast: 'owner' };

export const invitationRows = {
  'GET /invitations': admins(200),
  'POST /invitations': { ...admins(303), form: { days: '1', uses: '1' } },
  'GET /invitations/:code': makerAndAdmins,
  'POST /invitations/:code/revoke': revoking,
  'GET /invitations/lists': { ...members(200), prepare: letMembersInvite },
  'POST /invitations/preview': { ...admins(200), form: { people: 'Rose' } },
  'POST /invitations/lists': { ...admins(303), form: LIST },
  'GET /invitations/lists/:list': makerAndAdmins,
  'POST /invitations/lists/:list/revoke': revoking,
};
