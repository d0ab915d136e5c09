import { samplePhoto } from '../../support/images.ts';
import { audience, members, ownerOnly } from './outcomes.ts';
import { SECRET } from './scene.ts';

/** A secret group of the owner's, which the friend is in and the former friend has left. */
async function prepare({ site: { fakebook }, clients: { owner, friend, formerFriend, stranger }, params }) {
  const group = await fakebook.groups.create(owner.id, { name: `The ${SECRET} club`, privacy: 'secret' });
  for (const member of [friend, formerFriend])
    await fakebook.groups.memberships.admit(owner.id, group, member.id);
  const post = await owner.posts(`A ${SECRET} poll`, { group, options: 'Yes\nNo' });
  const album = (await owner.does('/albums/new', { title: SECRET, group })).split('/').pop();
  await fakebook.groups.memberships.leave(formerFriend.id, group);
  Object.assign(params, { group, post, album, friend: friend.id, stranger: stranger.id, standing: 'asked' });
}

async function addCover(scene) {
  await prepare(scene);
  const { clients, params } = scene;
  await clients.owner.uploads(`/groups/${params.group}/cover`, [
    ['a.jpg', await samplePhoto({ width: 60, height: 40 })],
  ]);
  params.cover = /\/photos\/group[^" ]+/.exec((await clients.owner.opens('/groups')).source)[0];
}

const onFriend = (action) => ({ ...ownerOnly(303), path: `/groups/:group/people/:friend/${action}` });

const rows = {
  'GET /groups': members(200),
  'GET /groups/new': members(200),
  'POST /groups': { ...members(303), form: { name: 'Mine', privacy: 'open' } },
  'GET /groups/:group': audience(200),
  'GET /groups/:group/photos': audience(200),
  'GET /groups/:group/files': audience(200),
  'GET /groups/:group/edit': ownerOnly(200),
  'POST /groups/:group/edit': { ...ownerOnly(303), form: { name: 'Renamed' } },
  'POST /groups/:group/cover': ownerOnly(303),
  'GET /photos/group/:group/:photo/:size': { ...audience(200), path: ':cover', prepare: addCover },
  'GET /groups/:group/delete': ownerOnly(200),
  'POST /groups/:group/delete': ownerOnly(303),
  'POST /posts/:post/pin': ownerOnly(303),
  'POST /posts/:post/unpin': ownerOnly(303),

  'POST /groups/:group/join': audience(303),
  'POST /groups/:group/leave': { ...audience(303), owner: 403 },
  'POST /groups/:group/level': { ...audience(303), form: { level: 'none' } },
  'GET /groups/:group/invite': ownerOnly(200),
  'POST /groups/:group/invite': { ...ownerOnly(303), form: { members: ':stranger' } },
  'GET /groups/:group/people': audience(200),
  'GET /groups/:group/people/:standing': ownerOnly(200),
  'GET /groups/:group/people/:member/expel': { ...onFriend('expel'), owner: 200 },
  ...Object.fromEntries(
    ['invite', 'approve', 'remove', 'ban', 'expel', 'owner', 'moderator', 'member'].map((action) => [
      `POST /groups/:group/people/:member/${action}`,
      onFriend(action),
    ]),
  ),

  'POST /posts/:post/vote': { ...audience(303), form: { option: '0' } },
  'POST /posts/:post/unvote': { ...audience(303), form: { option: '0' } },
  'POST /posts/:post/save': audience(303),
  'POST /posts/:post/unsave': audience(303),
  'GET /albums': members(200),
  'GET /albums/new': { ...audience(200), form: { group: ':group' } },
  'POST /albums/new': { ...audience(303), form: { title: 'More', group: ':group' } },
  'GET /albums/:post': { ...audience(200), path: '/albums/:album' },
  'GET /albums/:post/download': { ...audience(200), path: '/albums/:album/download' },
  'POST /albums/:post': { ...audience(422), path: '/albums/:album', form: { text: 'More' } },
  'GET /saved': members(200),
  'GET /scheduled': members(200),
  'GET /memories': members(200),
  'GET /birthdays': members(200),
  'POST /settings/dates': { ...members(303), form: { day: '1', month: '2' } },
};

export const groupRows = Object.fromEntries(
  Object.entries(rows).map(([route, row]) => [route, { prepare, ...row }]),
);
