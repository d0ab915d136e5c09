import { importHistory } from '../../support/history.ts';
import { audience, ownerOnly } from './outcomes.ts';
import { SECRET } from './scene.ts';

/** The owner has imported a chat into a secret group, which the friend is in and the former friend has left. */
async function prepare({ site: { fakebook }, clients: { owner, friend, formerFriend }, params }) {
  const { memberships, history } = fakebook.groups;
  const group = await fakebook.groups.create(owner.id, { name: 'Family', privacy: 'secret' });
  for (const member of [friend, formerFriend]) await memberships.admit(owner.id, group, member.id);
  const chat = [{ at: '2020-03-14T10:00', from: 'Mum', text: `A ${SECRET} lesson` }];
  await importHistory(fakebook, owner.id, group, chat, { me: 'Mum' });
  await memberships.leave(formerFriend.id, group);
  const { names, imports } = await history.reader.names(owner.id, group);
  const { messages } = await history.reader.page(owner.id, group);
  Object.assign(params, { group, name: names[0].id, run: imports[0].id, key: messages[0].key });
}

const rows = {
  'GET ': audience(200),
  'GET /search': { ...audience(200), form: { q: 'lesson' } },
  'GET /names': audience(200),
  'GET /names/:name/claim': audience(200),
  'POST /names/:name/claim': { ...audience(303), friend: 422 },
  'GET /names/:name/release': audience(200),
  'POST /names/:name/release': ownerOnly(303),
  'GET /names/:name/remove': audience(200),
  'POST /names/:name/remove': ownerOnly(303),
  'GET /messages/:key/remove': ownerOnly(200),
  'POST /messages/:key/remove': ownerOnly(303),
  'GET /imports/:run/remove': ownerOnly(200),
  'POST /imports/:run/remove': ownerOnly(303),
};

export const historyRows = Object.fromEntries(
  Object.entries(rows).map(([route, row]) => [
    route.replace(' ', ' /groups/:group/history'),
    { ...row, prepare },
  ]),
);
