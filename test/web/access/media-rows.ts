import { expect } from 'vitest';
import { attachmentsOf } from '../../../src/fakebook/model/attachment.ts';
import { importKeys } from '../../../src/fakebook/storage/keys.ts';
import { paths } from '../../../src/web/paths.ts';
import { importArchive, zipOf } from '../../support/archives.ts';
import { attaches, fetches, PDF } from '../../support/attachments.ts';
import { clip, voiceNote } from '../../support/clips.ts';
import { samplePhoto } from '../../support/images.ts';
import { admins, audience, members } from './outcomes.ts';

/** Each kind's name, its list in Facebook's messages, and its bytes. */
const SAMPLES = {
  photo: ['a.jpg', 'photos', await samplePhoto({ width: 60, height: 40 })],
  video: ['a.mp4', 'videos', await clip()],
  audio: ['a.webm', 'audio_files', await voiceNote()],
  file: ['a.pdf', 'files', PDF],
};

const firstOf = (record) => attachmentsOf(record)[0].id;

/** How the owner puts a sample in each place. Each gives the place's id and the attachment's. */
const PLACES = {
  async post({ site, clients: { owner } }, [name, , bytes]) {
    const id = Number((await attaches(owner, '/posts', [[name, bytes]])).location.split('-').pop());
    return [id, firstOf(await site.fakebook.posts.reader.get(owner.id, id))];
  },
  async comment({ site, clients: { owner }, params: { post } }, [name, , bytes]) {
    await attaches(owner, `/posts/${post}/comments`, [[name, bytes]]);
    return [post, (await site.redis.hkeys(site.keys.commentAttachments(post)))[0]];
  },
  async conversation({ site, clients: { owner }, params }, [name, , bytes]) {
    const id = Number(params.conversation);
    await attaches(owner, `/messages/${id}`, [[name, bytes]]);
    return [id, firstOf(await site.fakebook.messages.inbox.message(owner.id, id, 2))];
  },
  async import({ site, clients: { owner } }, [name, list, bytes]) {
    const message = { sender_name: 'Pen Pal', timestamp_ms: 1e12, [list]: [{ uri: `a/${name}` }] };
    const chat = { title: 'Chat', messages: [message] };
    await importArchive(
      site,
      owner,
      zipOf({ 'messages/inbox/chat/message_1.json': chat, [`a/${name}`]: bytes }),
    );
    return [
      owner.id,
      (await site.redis.smembers(importKeys(site.fakebook.system.store, owner.id).photos))[0],
    ];
  },
};

/** The owner attaches a sample and waits until it plays. The row then asks for a range of one of its addresses. */
function attached(kind, sample, addressOf) {
  let address = '';
  return {
    async prepare(scene) {
      const [id, attachmentId] = await PLACES[kind](scene, SAMPLES[sample]);
      const place = { kind, id };
      const read = () => scene.site.fakebook.photos.get(scene.clients.owner.id, place, attachmentId);
      await expect.poll(async () => (await read()).state, { timeout: 30_000 }).toBeUndefined();
      address = await addressOf(place, await read(), scene);
    },
    ask: (site, client) => fetches(site, client, address, { Range: 'bytes=1-9' }),
  };
}

const ownerAlone = (status) => ({ ...members(404), owner: status });
const original = (place, { id }) => paths.original(place, id);
const poster = (place, { id }) => paths.photo(place, id, 'medium');
const full = (place, { id }) => `/media/${place.kind}/${place.id}/${id}/full`;

async function reported(place, { id }, { site, clients: { friend, admin } }) {
  await friend.does(`/posts/${place.id}/report`);
  const [report] = (await site.fakebook.admin.moderation.queue(admin.id)).items;
  return `/admin/reports/${report.id}/media/${id}`;
}

function rowsOf(kind) {
  const base = `GET /media/${kind}/:${kind}/:attachment`;
  const viewers = kind === 'import' ? ownerAlone : audience;
  return [
    [`${base}/video.mp4`, { ...viewers(206), ...attached(kind, 'video', paths.media) }],
    [`${base}/audio.m4a`, { ...viewers(206), ...attached(kind, 'audio', paths.media) }],
    [`${base}/file/:name`, { ...viewers(206), ...attached(kind, 'file', paths.media) }],
    [`${base}/original`, { ...ownerAlone(206), ...attached(kind, 'photo', original) }],
    [`${base}/full`, { ...viewers(200), ...attached(kind, 'photo', full) }],
  ];
}

export const mediaRows = {
  ...Object.fromEntries(Object.keys(PLACES).flatMap(rowsOf)),
  'GET /photos/comment/:comment/:photo/:size': { ...audience(200), ...attached('comment', 'photo', poster) },
  'GET /admin/reports/:report/media/:attachment': { ...admins(206), ...attached('post', 'video', reported) },
};

export const mediaCases = ['post', 'comment', 'conversation'].flatMap((kind) => [
  [
    `GET /media: the poster of a video in a ${kind}`,
    { ...audience(200), ...attached(kind, 'video', poster) },
  ],
  [
    `GET /media: the original of a video in a ${kind}`,
    { ...ownerAlone(206), ...attached(kind, 'video', original) },
  ],
]);
