import { audience, members } from './outcomes.ts';
import { SECRET } from './scene.ts';

const party = { title: 'Party', date: `${new Date().getFullYear() + 1}-06-01`, zone: 'UTC' };

/** The owner has a secret group with the friend in it, and an event for friends. */
async function prepare({ site, clients: { owner, friend }, params }) {
  const { groups, events } = site.fakebook;
  params.group = await groups.create(owner.id, { name: SECRET, privacy: 'secret' });
  await groups.memberships.act(owner.id, params.group, 'invite', friend.id);
  await groups.memberships.join(friend.id, params.group);
  await owner.posts(`Our ${SECRET}`, { group: params.group });
  params.event = await events.create(owner.id, { ...party, title: SECRET, audience: 'friends' });
  await site.settle();
}

const searching = { ...members(200), prepare, query: { q: SECRET } };

export const apiGroupRows = {
  'GET /groups': { ...members(200), prepare },
  'GET /groups/others': { ...members(200), prepare },
  'POST /groups': { ...members(201), body: { name: 'Club' } },
  'GET /groups/:group': { ...audience(200), prepare },
  'GET /groups/:group/posts': { ...audience(200), prepare },
  'GET /groups/:group/members': { ...audience(200), prepare },
  'POST /groups/:group/join': { ...audience(200), prepare },
  'POST /groups/:group/leave': { ...audience(204), owner: 403, prepare },

  'GET /events': { ...members(200), prepare },
  'POST /events': { ...members(201), body: party },
  'GET /events/:event': { ...audience(200), prepare },
  'PUT /events/:event/answer': { ...audience(200), prepare, body: { answer: 'maybe' } },
  'DELETE /events/:event/answer': { ...audience(200), prepare },

  'GET /search/posts': searching,
  'GET /search/comments': searching,
  'GET /search/groups': searching,
};
