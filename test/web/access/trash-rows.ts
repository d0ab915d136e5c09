import { samplePhoto } from '../../support/images.ts';
import { members } from './outcomes.ts';
import { SECRET } from './scene.ts';

export async function trashPhotoPost({ site, clients: { owner, friend }, params }) {
  await owner.uploads('/posts', [['a.jpg', await samplePhoto({ width: 60, height: 40 })]], { text: SECRET });
  const wall = await friend.opens(`/users/${owner.id}`);
  Object.assign(params, { post: wall.postIds[0], photo: wall.photos[0] });
  await owner.does(`/posts/${params.post}/delete`);
  await site.settle();
}

const authorAlone = (status) => ({ ...members(404), owner: status, prepare: trashPhotoPost });

export const trashRows = {
  'GET /trash': { ...members(200), prepare: trashPhotoPost },
  'GET /trash/:post/thumbnail': authorAlone(200),
  'POST /posts/:post/restore': authorAlone(303),
};
