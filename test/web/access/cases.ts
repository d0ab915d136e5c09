import { samplePhoto } from '../../support/images.ts';
import { mediaCases } from './media-rows.ts';
import { audience, members, ownerOnly } from './outcomes.ts';
import { SECRET } from './scene.ts';
import { trashPhotoPost } from './trash-rows.ts';

async function upload(client, action, params) {
  await client.uploads(action, [['a.jpg', await samplePhoto({ width: 60, height: 40 })]], params);
}

/** The owner added to an album for all members, which the friend has since deleted. */
async function addToDeletedAlbum({ site, clients: { owner, friend }, params }) {
  const album = await friend.does('/albums/new', { title: 'Trip', audience: 'members' });
  await upload(owner, album, { text: SECRET });
  params.post = Number(album.split('/').pop()) + 1;
  [params.photo] = (await friend.opens(`/posts/${params.post}`)).photos;
  await friend.does(`${album.replace('albums', 'posts')}/delete`);
  await site.settle();
}

/** The owner has posted in the friend's group, and blocked the friend. The blocked member is in it too. */
async function blockModerator({ site, clients: { owner, friend, blocked }, params }) {
  const group = await friend.does('/groups', { name: 'Club', privacy: 'open' });
  for (const member of [owner, blocked]) await member.does(`${group}/join`);
  await upload(owner, '/posts', { text: SECRET, group: 1, options: 'Yes\nNo' });
  const page = await owner.opens(group);
  Object.assign(params, { post: page.postIds[0], photo: page.photos[0] });
  params.comment = await owner.comments(params.post, SECRET);
  await owner.does(`/users/${friend.id}/block`);
  await site.settle();
}

const authorAlone = (status) => ({ ...members(404), owner: status });

const inCase = (name, prepare, rows) =>
  Object.entries(rows).map(([route, row]) => [`${route} (${name})`, { prepare, ...row }]);

/** Routes of the table again, in scenes that change who gets what. */
export const cases = [
  ...mediaCases,
  ...inCase('in the trash', trashPhotoPost, {
    'GET /posts/:post': members(404),
    'GET :photo': members(404),
    'GET /posts/:post/delete': authorAlone(200),
    'POST /posts/:post/delete': { ...authorAlone(303), form: { forGood: 'on' } },
  }),
  ...inCase('its album was deleted', addToDeletedAlbum, {
    'GET /posts/:post': authorAlone(200),
    'GET :photo': authorAlone(200),
    'POST /posts/:post/delete': authorAlone(303),
  }),
  ...inCase('its author blocked the moderator', blockModerator, {
    'GET /posts/:post': audience(200),
    'GET :photo': audience(200),
    'GET /posts/:post/edit': ownerOnly(200),
    'GET /posts/:post/delete': audience(200),
    'GET /posts/:post/comments/:comment/delete': audience(200),
    'POST /posts/:post/comments': { ...authorAlone(303), form: { text: 'Some words' } },
    'POST /posts/:post/vote': { ...authorAlone(303), form: { option: '0' } },
  }),
];
