import { expect } from 'vitest';
import { attachmentsOf } from '../../../src/fakebook/model/attachment.ts';
import { attaches, PDF } from '../../support/attachments.ts';
import { clip, voiceNote } from '../../support/clips.ts';
import { samplePhoto } from '../../support/images.ts';
import { audience, members } from './outcomes.ts';

/** The owner posts one attachment of each kind, and waits until they play. */
async function prepare({ site, clients: { owner }, params }) {
  const { location } = await attaches(owner, '/posts', [
    ['a.jpg', await samplePhoto({ width: 60, height: 40 })],
    ['a.mp4', await clip()],
    ['a.webm', await voiceNote()],
    ['a.pdf', PDF],
  ]);
  params.post = Number(location.split('-').pop());
  const read = async () => attachmentsOf(await site.fakebook.posts.reader.get(owner.id, params.post));
  await expect.poll(async () => (await read()).some(({ state }) => state), { timeout: 30_000 }).toBe(false);
  for (const { kind = 'photo', id } of await read()) params[kind] = id;
}

const BASE = 'GET /media/:place/:id/:attachment';
const whole = (path) => ({ prepare, path });
const inPart = (ending) => ({
  ...whole(`/media/post/:post/${ending}`),
  ask: (api, path) => api.get(path, { Range: 'bytes=1-9' }),
});

export const apiMediaRows = {
  'GET /photos/:place/:id/:attachment/:size.webp': {
    ...audience(200),
    ...whole('/photos/post/:post/:photo/small.webp'),
  },
  [`${BASE}/full`]: { ...audience(200), ...whole('/media/post/:post/:photo/full') },
  [`${BASE}/video.mp4`]: { ...audience(206), ...inPart(':video/video.mp4') },
  [`${BASE}/audio.m4a`]: { ...audience(206), ...inPart(':audio/audio.m4a') },
  [`${BASE}/file/:name`]: { ...audience(206), ...inPart(':file/file/a.pdf') },
  [`${BASE}/original`]: { ...members(404), owner: 206, ...inPart(':photo/original') },
};
