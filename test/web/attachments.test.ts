import { rm, truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { attachmentsOf, originalNameOf } from '../../src/fakebook/model/attachment.ts';
import { S3Store } from '../../src/platform/files/s3-store.ts';
import { paths } from '../../src/web/paths.ts';
import { attaches, fetches, PDF } from '../support/attachments.ts';
import { openBucket } from '../support/bucket.ts';
import { clip, LATITUDE, voiceNote } from '../support/clips.ts';
import { converted, holdConversions } from '../support/conversions.ts';
import { PASSWORD } from '../support/fakebook.ts';
import { SAMPLE_SVG, samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const photo = await samplePhoto({ width: 90, height: 60 });
const letter = ['letter.pdf', PDF];
const POST = { kind: 'post', id: 1 };
const COMMENT = { kind: 'comment', id: 1 };

const postOf = (site, { id }) => site.fakebook.posts.reader.get(id, 1);

async function originalsIn(site) {
  const names = [];
  for await (const name of site.fakebook.system.files.list('originals')) names.push(name);
  return names;
}
const keepsOriginals = (site, count) => expect.poll(() => originalsIn(site)).toHaveLength(count);

test('a file’s kind is judged by its content, and its original is its owner’s alone', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const film = await clip();
  const sent = [
    ['photo.txt', photo],
    ['film.jpg', film],
    ['broken.mp4', film.subarray(0, 200)],
    ['voice.mp4', await voiceNote()],
    ['letter.mp4', PDF],
  ];
  expect((await attaches(ada, '/posts', sent)).status).toBe(303);

  const attachments = attachmentsOf(await postOf(site, ben));
  expect(attachments.map(({ kind }) => kind)).toEqual([undefined, 'video', 'video', 'audio', 'file']);
  for (const [index, { id }] of attachments.entries()) {
    expect((await fetches(site, ada, paths.original(POST, id))).bytes).toEqual(sent[index][1]);
    expect((await ben.opens(paths.original(POST, id))).status).toBe(404);
  }
  for (const { id } of attachments.slice(0, 4))
    expect((await ben.opens(`/media/post/1/${id}/file/a`)).status).toBe(404);
  expect((await ben.opens(paths.media(POST, attachments[2]))).status).toBe(404);
});

test('with originals off, a photo has none and a file is still kept', async () => {
  const site = await openSite({}, { keepOriginals: false });
  const ada = await site.member('Ada');
  await attaches(ada, '/posts', [['a.jpg', photo], letter]);
  const { photos, files } = await postOf(site, ada);
  expect((await ada.opens(paths.original(POST, photos[0].id))).status).toBe(404);
  expect(await originalsIn(site)).toEqual([originalNameOf(files[0].id)]);
  expect(await site.fakebook.check()).toEqual([]);
});

test('a file keeps its name, is only ever a download, and is served in ranges', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const sent = [
    ['Élève (1) 成績 دفتر 100%.html', Buffer.from('<!doctype html><script>alert(1)</script>')],
    ['logo.svg', Buffer.from(SAMPLE_SVG)],
    letter,
  ];
  await attaches(ada, '/posts', sent);
  const addresses = (await postOf(site, ben)).files.map((file) => paths.media(POST, file));
  for (const [index, [name, content]] of sent.entries()) {
    const { headers, bytes } = await fetches(site, ben, addresses[index]);
    const [, encoded] = /^attachment; filename="[ -~]+"; filename\*=UTF-8''([\w%.-]+)$/.exec(
      headers['content-disposition'],
    );
    expect([decodeURIComponent(encoded), bytes]).toEqual([name, content]);
    expect(headers['content-type']).toMatch(/octet-stream|pdf/);
    expect(headers['content-security-policy']).toContain('sandbox');
    expect(headers['x-content-type-options']).toBe('nosniff');
    expect(headers).not.toHaveProperty('content-encoding');
  }

  const ask = (headers, method?) => fetches(site, ben, addresses[2], headers, method);
  const { headers } = await ask({}, 'HEAD');
  expect(headers).toMatchObject({ 'content-length': String(PDF.length), 'accept-ranges': 'bytes' });
  expect((await ask({ Range: 'bytes=5-9' })).headers['content-range']).toBe(`bytes 5-9/${PDF.length}`);
  for (const [asked, status, bytes] of [
    [{ Range: 'bytes=5-9', 'If-Range': headers.etag }, 206, PDF.subarray(5, 10)],
    [{ Range: 'bytes=3000-999999' }, 206, PDF.subarray(3000)],
    [{ Range: 'bytes=-4' }, 206, PDF.subarray(-4)],
    [{ Range: 'bytes=-999999' }, 206, PDF],
    [{ Range: 'bytes=0-1,50-51' }, 200, PDF],
    [{ Range: 'bytes=5-9', 'If-Range': '"another"' }, 200, PDF],
    [{ Range: 'bytes=999999-' }, 416, Buffer.alloc(0)],
    [{ 'If-None-Match': headers.etag }, 304, Buffer.alloc(0)],
  ])
    expect(await ask(asked), JSON.stringify(asked)).toMatchObject({ status, bytes });

  await ada.does('/posts/1/edit', { audience: 'me' });
  expect((await ask({ 'If-None-Match': headers.etag })).status).toBe(404);
});

test('what is past a limit is refused by name, and nothing is kept', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const post = await ada.posts('Hello');
  const endless = await clip({ seconds: 7300, rate: 0.01, size: '16x16', audio: false });
  const vast = await clip({ size: '8200x4400', rate: 1, audio: false });
  for (const [path, files, reason] of [
    ['/posts', Array(21).fill(letter), /up to 20/],
    [`/posts/${post}/comments`, Array(5).fill(letter), /up to 4/],
    ['/posts', [letter, ['void.txt', Buffer.alloc(0)]], /void.txt.*empty/],
    ['/posts', [['day.mp4', endless]], /day.mp4.*2 hours/],
    ['/posts', [['wall.mp4', vast]], /wall.mp4.*8K/],
  ]) {
    const page = await attaches(ada, path, files, { text: 'My words' });
    expect([page.status, page.refusal]).toEqual([422, expect.stringMatching(reason)]);
    expect(page.source).toContain('My words');
  }

  const path = join(site.dataDir, 'sparse');
  for (const [start, megabytes, code] of [
    [PDF, 500, 'file-too-large'],
    ['fLaC', 200, 'audio-too-large'],
    [endless, 4096, 'video-too-large'],
  ]) {
    const bytes = megabytes * 2 ** 20 + 1;
    await writeFile(path, start);
    await truncate(path, bytes);
    const draft = { text: '', attachments: [{ path, name: 'big', bytes }] };
    await expect(site.fakebook.posts.publish(ada.id, draft)).rejects.toMatchObject({ code });
  }
  await keepsOriginals(site, 0);
});

test('a comment’s files go when it is edited or deleted, and with its post but not into the trash', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  await ada.posts('Hello');
  await attaches(ben, '/posts/1/comments', [['a.jpg', photo], letter]);
  await attaches(ben, '/posts/1/comments/1', [letter]);
  const [comment] = (await postOf(site, ada)).comments.items;
  const picture = paths.photo(COMMENT, comment.photos[0].id, 'tiny');
  expect((await ada.opens(picture)).status).toBe(200);

  await ben.does('/posts/1/comments/1/edit', { text: '', remove: comment.photos[0].id });
  expect((await ada.opens(picture)).status).toBe(404);
  await keepsOriginals(site, 2);
  expect(
    (await ben.sends('/posts/1/comments/1/edit', { text: '', remove: comment.files[0].id })).status,
  ).toBe(422);
  await ben.does('/posts/1/comments/1/delete');
  await keepsOriginals(site, 1);

  const file = paths.media(COMMENT, (await postOf(site, ada)).comments.items[0].files[0]);
  await ada.does('/posts/1/delete');
  await site.settle();
  expect((await ben.opens(file)).status).toBe(404);
  await ada.does('/posts/1/restore');
  expect((await fetches(site, ben, file)).bytes).toEqual(PDF);
  await ada.does('/posts/1/delete', { forGood: 'on' });
  await site.settle();
  await keepsOriginals(site, 0);
  expect(await site.redis.exists(site.keys.commentAttachments(1))).toBe(0);
  expect((await site.fakebook.system.quotas.of(ben.id)).bytes).toBe(0);
});

test('a message keeps its file through a reaction and an edit, and loses it when that is removed', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  await attaches(ada, `/users/${ben.id}/messages`, [letter]);
  const [file] = (await site.fakebook.messages.inbox.message(ben.id, 1, 1)).files;
  await ben.does('/messages/1/1/like');
  await ada.does('/messages/1/1/edit', { text: 'Here' });
  expect((await fetches(site, ben, paths.media({ kind: 'conversation', id: 1 }, file))).bytes).toEqual(PDF);
  await ada.does('/messages/1/1/edit', { text: 'Oops', remove: file.id });
  await keepsOriginals(site, 0);
  expect(await site.fakebook.check()).toEqual([]);
});

test('a reported file outlives its comment, until the report is closed', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  await ada.posts('Hello');
  await attaches(ben, '/posts/1/comments', [letter]);
  await ada.does('/posts/1/comments/1/report');
  await ben.does('/posts/1/comments/1/delete');
  const [{ id, files }] = (await site.fakebook.admin.moderation.queue(ada.id)).items;
  expect((await fetches(site, ada, `/admin/reports/${id}/media/${files[0].id}`)).bytes).toEqual(PDF);
  await ada.does(`/admin/reports/${id}/dismiss`);
  await keepsOriginals(site, 0);
});

test('doctor finds a lost file and a lost index, and rebuild mends the index', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  await attaches(ada, '/posts', [['a.jpg', photo]]);
  await attaches(ada, '/posts/1/comments', [letter]);
  await site.settle();
  const { photos, comments } = await postOf(site, ada);
  await rm(join(site.dataDir, originalNameOf(photos[0].id)));
  await site.redis.del(site.keys.commentAttachments(1));
  const lost = `Photo ${photos[0].id} of post 1 has lost a file.`;
  expect(await site.fakebook.check()).toEqual(
    expect.arrayContaining([
      lost,
      `The thread of post 1 does not list attachment ${comments.items[0].files[0].id}.`,
    ]),
  );
  await site.fakebook.rebuild();
  expect(await site.fakebook.check()).toEqual([lost]);
});

test('a range of a file comes from S3 too', async () => {
  const { url, login } = await openBucket();
  const site = await openSite({}, { files: new S3Store({ url, ...login }) });
  const ada = await site.member('Ada');
  await attaches(ada, '/posts', [letter]);
  const address = paths.media(POST, (await postOf(site, ada)).files[0]);
  const answer = await fetches(site, ada, address, { Range: 'bytes=100-199' });
  expect(answer).toMatchObject({ status: 206, bytes: PDF.subarray(100, 200) });
});

test('a raw photo that cannot be read is kept as a file, but a damaged photo is not', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const readable = await sharp(photo).tiff().toBuffer();
  const raw = Buffer.from(`II*\0\x10\0\0\0CR\x02\0${'\0'.repeat(200)}`);
  const sent = [
    ['a.CR2', raw],
    ['b.dng', readable],
    ['c.dng', Buffer.concat([readable, Buffer.alloc(30 * 2 ** 20)])],
  ];
  expect((await attaches(ada, '/posts', sent)).status).toBe(303);
  const { photos, files } = await postOf(site, ben);
  expect([photos.length, files.map(({ source }) => source.name)]).toEqual([1, ['a.CR2', 'c.dng']]);
  expect((await fetches(site, ben, paths.media(POST, files[0]))).bytes).toEqual(raw);

  expect((await attaches(ada, '/posts', [['scan.tif', raw]])).refusal).toContain('scan.tif');
  expect((await attaches(ada, '/albums/new', [sent[0]], { title: 'Trip' })).refusal).toContain('a.CR2');
});

test('a video that was reported while it waited plays for the admin once it is converted', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const release = await holdConversions(site);
  await attaches(ben, '/posts', [['a.mp4', await clip()]]);
  await ada.does('/posts/1/report');
  const video = (await ada.opens('/admin/reports')).html.querySelector('video').getAttribute('src');
  expect((await fetches(site, ada, video)).status).toBe(404);

  await release();
  await converted(site);
  const { status, bytes } = await fetches(site, ada, video);
  expect([status, bytes.includes(LATITUDE)]).toEqual([200, false]);
});

test('erasing a member deletes the files of their comments, even under a post in the trash', async () => {
  const site = await openSite({}, { deletionGraceDays: 0 });
  const [ada, ben] = await site.friends('Ada', 'Ben');
  await attaches(ada, '/posts', [letter]);
  await ada.posts('Soon in the trash');
  await attaches(ben, '/posts/1/comments', [['a.jpg', photo], letter]);
  await attaches(ben, '/posts/2/comments', [letter]);
  await ada.does('/posts/2/delete');
  await keepsOriginals(site, 4);

  await ben.does('/settings/delete', { password: PASSWORD });
  await site.settle();
  await keepsOriginals(site, 1);
  expect(await site.fakebook.check()).toEqual([]);
});
