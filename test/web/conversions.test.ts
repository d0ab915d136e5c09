import { existsSync } from 'node:fs';
import { readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { attachmentsOf, originalNameOf } from '../../src/fakebook/model/attachment.ts';
import { loadEvenIfTrashed } from '../../src/fakebook/storage/records/trash.ts';
import { UnusableMedia } from '../../src/platform/media/unusable-media.ts';
import { importArchive, zipOf } from '../support/archives.ts';
import { clip, hevcClip, voiceNote } from '../support/clips.ts';
import { converted, holdConversions } from '../support/conversions.ts';
import { openNetwork } from '../support/fakebook.ts';
import { openSite } from '../support/site.ts';

const [fit, hevc, voice] = await Promise.all([clip(), hevcClip(), voiceNote()]);

async function send(client, path, bytes, text = 'Look') {
  const answer = await client.agent.post(path).attach('attachments', bytes, 'clip').field({ text });
  expect(answer.status).toBe(303);
  return answer.headers.location;
}

const firstOf = async (site, postId) =>
  attachmentsOf(await loadEvenIfTrashed(site.fakebook.system.store, postId))[0];

async function postWith(site, client, bytes) {
  const post = Number(/post-(\d+)/.exec(await send(client, '/posts', bytes))[1]);
  const { id } = await firstOf(site, post);
  return { post, id, base: `/media/post/${post}/${id}` };
}

const storedFiles = async ({ dataDir }) =>
  (await readdir(dataDir, { recursive: true, withFileTypes: true })).filter((entry) => entry.isFile());

const mediaOf = (site) => site.fakebook.system.attachments.media;

/** Lets the real conversion run, but not return until `finish` is called or it is told to stop. */
function lingering(site) {
  const media = mediaOf(site);
  const convert = media.convert.bind(media);
  const state = { hasBegun: false, finish: () => {} };
  vi.spyOn(media, 'convert').mockImplementationOnce(async (path, probe, out, options) => {
    await convert(path, probe, out, options);
    options.onProgress(0.25);
    await new Promise((resolve, reject) => {
      Object.assign(state, { hasBegun: true, finish: resolve });
      options.signal.addEventListener('abort', reject);
    });
  });
  return state;
}

test('a post shows at once with its progress, and its video then plays', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const conversion = lingering(site);
  const { post, base } = await postWith(site, ada, hevc);
  await expect.poll(async () => (await ben.opens(`${base}/progress`)).body).toEqual({ share: 0.25 });
  expect((await ben.opens(`/posts/${post}`)).source).toContain(`data-progress="${base}/progress"`);
  expect((await ben.opens(`${base}/video.mp4`)).status).toBe(404);

  conversion.finish();
  await converted(site);
  expect((await ben.opens(`/posts/${post}`)).source).toContain(`${base}/video.mp4`);
  expect((await ben.opens(`${base}/video.mp4`)).status).toBe(200);
  expect(await firstOf(site, post)).toMatchObject({ width: 160, height: 120, source: { isKept: true } });
  expect(await site.fakebook.check()).toEqual([]);
});

test('comments and messages get their video and their voice note too', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const post = await ada.posts('Hello');
  await send(ben, `/posts/${post}/comments`, fit);
  const conversation = await send(ben, `/users/${ada.id}/messages`, voice, '');
  await converted(site);
  for (const [page, tag] of [
    [`/posts/${post}`, 'video'],
    [conversation, 'audio'],
  ]) {
    const source = (await ada.opens(page)).html.querySelector(tag).getAttribute('src');
    expect((await ada.opens(source)).status).toBe(200);
  }
  expect(await site.fakebook.check()).toEqual([]);
});

test('what is quick goes first and imports go last, one at a time in any number of processes', async () => {
  const site = await openSite();
  const other = await openNetwork({ prefix: site.prefix, dataDir: site.dataDir });
  await other.settle();
  const ada = await site.member('Ada');
  const release = await holdConversions(site);
  const videos = { videos_v2: [{ uri: 'a/b.mp4', creation_timestamp: 1e9 }] };
  await importArchive(site, ada, zipOf({ 'posts/your_videos.json': videos, 'a/b.mp4': fit }));
  const imported = await firstOf(site, 1);
  const sent = [];
  for (const bytes of [hevc, fit, voice]) {
    sent.push((await postWith(site, ada, bytes)).id);
    await site.settle();
  }

  const steps = [];
  for (const media of [site, other].map(mediaOf)) {
    const convert = media.convert.bind(media);
    vi.spyOn(media, 'convert').mockImplementation(async (path, ...rest) => {
      steps.push(path.slice(-24));
      await convert(path, ...rest);
      steps.push('done');
    });
  }
  await release();
  await converted(site);
  expect(steps).toEqual([sent[1], sent[2], sent[0], imported.id].flatMap((id) => [id, 'done']));
});

test('an import’s video gives way to a member’s, and is converted afterwards', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const conversion = lingering(site);
  const videos = { videos_v2: [{ uri: 'a/b.mp4', creation_timestamp: 1e9 }] };
  await importArchive(site, ada, zipOf({ 'posts/your_videos.json': videos, 'a/b.mp4': fit }));
  await expect.poll(() => conversion.hasBegun).toBe(true);
  const { post } = await postWith(site, ada, voice);
  await converted(site);
  for (const id of [1, post]) expect(await firstOf(site, id)).not.toHaveProperty('state');
});

test('a failure says why, tells the author, keeps the text and the file, and can be retried', async () => {
  const site = await openSite({}, { keepOriginals: false });
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const release = await holdConversions(site);
  const { post, id, base } = await postWith(site, ada, fit);
  const original = join(site.dataDir, originalNameOf(id));
  await writeFile(original, fit.subarray(0, 100));
  await release();
  await converted(site);
  expect((await ada.opens(`/posts/${post}`)).words).toMatch(/Look.*damaged or cut short/);
  expect((await ada.opens('/notifications')).words).toContain('Your video cannot be played');
  expect((await ben.opens('/notifications')).words).not.toContain('cannot be played');
  expect(await readFile(original)).toHaveLength(100);

  await writeFile(original, fit);
  await ada.does(`${base}/retry`);
  await converted(site);
  expect((await ben.opens(`${base}/video.mp4`)).status).toBe(200);
  expect(existsSync(original), 'the original, once it is converted').toBe(false);
  expect(await site.fakebook.check()).toEqual([]);
});

test('the notice of a failed voice note leads to its conversation', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const release = await holdConversions(site);
  const conversation = await send(ada, `/users/${ben.id}/messages`, voice);
  await rm(join(site.dataDir, 'originals'), { recursive: true });
  await release();
  await converted(site);
  const { html } = await ada.opens('/notifications');
  expect(html.querySelector(`main a[href="${conversation.split('#')[0]}"]`).text).toContain(
    'Your recording cannot',
  );
  expect((await ada.opens(conversation)).words).toContain('no longer has this file');
});

test.each(['stopped', 'just finishing'])(
  'deleting a post whose conversion is %s leaves no file',
  async (when) => {
    const site = await openSite();
    const ada = await site.member('Ada');
    const conversion = lingering(site);
    const { post } = await postWith(site, ada, fit);
    await expect.poll(() => conversion.hasBegun).toBe(true);
    await ada.does(`/posts/${post}/delete`, { forGood: 'on' });
    await site.settle();
    if (when === 'just finishing') conversion.finish();
    await converted(site);
    expect(await storedFiles(site)).toEqual([]);
    expect((await site.fakebook.system.quotas.of(ada.id)).bytes).toBe(0);
  },
);

test('a video that was converted in the trash plays after a restore', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const release = await holdConversions(site);
  const { post, base } = await postWith(site, ada, fit);
  await ada.does(`/posts/${post}/delete`);
  await release();
  await converted(site);
  expect((await ben.opens(`${base}/video.mp4`)).status).toBe(404);
  await ada.does(`/posts/${post}/restore`);
  expect((await ben.opens(`${base}/video.mp4`)).status).toBe(200);
});

test('doctor finds a video that lost its turn, and rebuild queues it again', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const release = await holdConversions(site);
  const { base } = await postWith(site, ada, fit);
  await site.settle();
  await site.redis.del(site.keys.conversions);
  await release();
  expect(await site.fakebook.check()).toEqual([expect.stringContaining('is not queued')]);
  await site.fakebook.rebuild();
  await converted(site);
  expect((await ada.opens(`${base}/video.mp4`)).status).toBe(200);
});

test('without ffmpeg a video says so, and goes ahead once ffmpeg is there', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const absence = [
    vi.spyOn(mediaOf(site), 'availability').mockReturnValue({ state: 'missing', problem: 'None' }),
    vi.spyOn(mediaOf(site), 'probe').mockRejectedValue(new UnusableMedia('noFfmpeg')),
  ];
  const { post, base } = await postWith(site, ada, hevc);
  await converted(site);
  expect((await ada.opens(`/posts/${post}`)).words).toContain('until an admin installs ffmpeg');
  expect(await site.fakebook.check()).toEqual([expect.stringContaining('wait for ffmpeg')]);

  for (const spy of absence) spy.mockRestore();
  await expect.poll(async () => (await ada.opens(`${base}/video.mp4`)).status).toBe(200);
  expect(await firstOf(site, post)).toMatchObject({ width: 160, seconds: expect.closeTo(1, 0) });
});
