import { z } from 'zod';
import type { GroupId, PostId } from '../../../fakebook/model/ids.ts';
import { creation, endpoint } from '../endpoint.ts';
import { attachment, presentAttachment } from '../resources/attachment.ts';
import { person, presentPerson } from '../resources/person.ts';
import { post, presentPost } from '../resources/post.ts';
import { textOptions } from '../resources/text.ts';
import { id, idInput, idOf, listOf, paging, presentList } from '../schemas.ts';
import { audience, checkNotPrivateInGroup, showPost } from './posts.ts';

const tag = 'Albums';
const oneAlbum = { album: idInput<PostId>() };
const caption = { text: z.string().optional(), format: textOptions.format };

const albumPhoto = z
  .object({ ...attachment.shape, postId: id.describe('The post that added it.'), author: person })
  .meta({ id: 'AlbumPhoto' });

export const albumEndpoints = [
  endpoint({
    name: 'listAlbums',
    method: 'get',
    path: '/albums',
    tag,
    summary: 'List the albums that you can see',
    description: 'An album is a post, and is read, edited and deleted as one.',
    query: paging,
    response: listOf(post),
    handle: async ({ fakebook, me, query }) =>
      presentList(await fakebook.posts.collections.albums(me, query.cursor), presentPost),
  }),

  creation({
    name: 'createAlbum',
    path: '/albums',
    tag,
    summary: 'Start an album',
    limit: 'post',
    takesFiles: true,
    body: { title: z.string(), ...caption, audience, groupId: idInput<GroupId>().optional() },
    response: post,
    async create(
      { fakebook, me, body: { title: albumTitle, text = '', ...draft }, attachments },
      submission,
    ) {
      checkNotPrivateInGroup(draft);
      return (await fakebook.posts.publish(me, { ...draft, albumTitle, text, attachments, submission })).id;
    },
    show: showPost,
  }),

  endpoint({
    name: 'listAlbumPhotos',
    method: 'get',
    path: '/albums/:album/photos',
    tag,
    summary: 'List an album’s photos and videos, in the order taken',
    params: oneAlbum,
    query: paging,
    response: listOf(albumPhoto),
    async handle({ fakebook, me, params, query }) {
      const { posts } = await fakebook.posts.collections.albumInOrder(me, params.album, query.cursor);
      const items = posts.items.flatMap((view) => (view.photos ?? []).map((photo) => ({ view, photo })));
      return presentList({ items, next: posts.next }, ({ view, photo }) => ({
        ...presentAttachment({ kind: 'post', id: view.id }, photo),
        postId: idOf(view.id),
        author: presentPerson(view.author),
      }));
    },
  }),

  creation({
    name: 'addToAlbum',
    path: '/albums/:album/photos',
    tag,
    summary: 'Add photos or videos to an album',
    limit: 'post',
    takesFiles: true,
    params: oneAlbum,
    body: caption,
    response: post,
    async create({ fakebook, me, params, body: { text = '', format }, attachments }, submission) {
      const draft = { albumId: params.album, text, format, attachments, submission };
      return (await fakebook.posts.publish(me, draft)).id;
    },
    show: showPost,
  }),
];
