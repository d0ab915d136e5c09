import { samplePhoto } from '../../support/images.ts';
import { audience, members, ownerOnly, unblocked } from './outcomes.ts';
import { SECRET } from './scene.ts';

const text = { text: 'Some words' };
const smallPhoto = async () => [['a.jpg', await samplePhoto({ width: 60, height: 40 })]];

async function askPoll({ clients: { owner }, params }) {
  params.post = await owner.posts(`A ${SECRET}?`, { options: 'Yes\nNo' });
  params.option = 0;
}

async function startAlbum({ clients: { owner }, params }) {
  const { location } = await owner.uploads('/albums/new', await smallPhoto(), { title: SECRET, alt: SECRET });
  params.album = location.split('/').pop();
}

export const apiPostRows = {
  'GET /me': members(200),
  'PATCH /me': { ...members(200), body: { about: 'Some words' } },
  'GET /me/scheduled': members(200),
  'GET /feed': members(200),
  'GET /members/:member/posts': unblocked(200),

  'GET /posts': members(200),
  'POST /posts': { ...unblocked(403), friend: 201, owner: 201, body: { ...text, wallId: ':member' } },
  'GET /posts/:post': audience(200),
  'PATCH /posts/:post': { ...ownerOnly(200), body: text },
  'DELETE /posts/:post': ownerOnly(204),
  'PUT /posts/:post/votes/:option': { ...audience(200), prepare: askPoll },
  'DELETE /posts/:post/votes/:option': { ...audience(200), prepare: askPoll },

  'GET /posts/:post/comments': audience(200),
  'POST /posts/:post/comments': { ...audience(201), body: text },
  'GET /posts/:post/comments/:comment': audience(200),
  'GET /posts/:post/comments/:comment/replies': audience(200),
  'PATCH /posts/:post/comments/:comment': { ...ownerOnly(200), body: text },
  'DELETE /posts/:post/comments/:comment': ownerOnly(204),

  'GET /posts/:post/reactions': audience(200),
  'PUT /posts/:post/reaction': audience(200),
  'DELETE /posts/:post/reaction': audience(200),
  'PUT /posts/:post/comments/:comment/like': audience(200),
  'DELETE /posts/:post/comments/:comment/like': audience(200),

  'GET /albums': { ...members(200), prepare: startAlbum },
  'POST /albums': { ...members(201), body: { title: 'Trip' } },
  'GET /albums/:album/photos': { ...audience(200), prepare: startAlbum },
  'POST /albums/:album/photos': {
    ...audience(201),
    prepare: startAlbum,
    ask: async (api, path) => api.upload(path, await smallPhoto()),
  },
};
