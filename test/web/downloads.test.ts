import { readFileSync } from 'node:fs';
import { parse } from 'node-html-parser';
import { expect, test, vi } from 'vitest';
import { S3Store } from '../../src/platform/files/s3-store.ts';
import { openBucket } from '../support/bucket.ts';
import { clip, LATITUDE, voiceNote } from '../support/clips.ts';
import { converted } from '../support/conversions.ts';
import { PASSWORD } from '../support/fakebook.ts';
import { SAMPLE_CAMERA, samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';
import { unzip } from '../support/zip.ts';

const TEMPLATE = readFileSync('views/download/index.ejs', 'utf8');
const photo = [['a.jpg', await samplePhoto({ width: 60, height: 40 })]];

async function downloadOf(member) {
  const files = await unzip((await member.agent.get('/settings/download').responseType('blob')).body);
  const [json, page] = [String(files['fakebook.json']), String(files['index.html'])];
  return { json, page, photos: Object.keys(files).filter((name) => name.startsWith('photos/')) };
}

/** Ben's zip is ready, and holds what Zed wrote in a conversation of three. */
async function openScene() {
  const site = await openSite();
  const [ada, ben, zed] = await site.friends('Ada', 'Ben', 'Zed');
  await ben.befriends(zed);
  const chat = await ada.does('/messages/new', { members: [ben.id, zed.id] });
  await zed.uploads(chat, photo, { text: 'Rude words' });
  await ben.does(chat, { text: 'Kind words' });
  await ben.does('/settings/download');
  await site.settle();
  return { ...site, ada, ben, zed, chat };
}

async function removeReported({ fakebook, ada }) {
  const [report] = (await fakebook.admin.moderation.queue(ada.id)).items;
  await fakebook.admin.moderation.close(ada.id, report.id, { remove: true });
}

test.each(
  Object.entries({
    'an admin removes it': async (scene) => {
      await scene.ben.does(`${scene.chat}/2/report`);
      await removeReported(scene);
    },
    'its sender is suspended': ({ ada, zed }) => ada.does(`/admin/members/${zed.id}/suspend`),
    'its sender is leaving': ({ zed }) => zed.does('/settings/delete', { password: PASSWORD }),
    'its sender is blocked': ({ ben, zed }) => ben.does(`/users/${zed.id}/block`),
    'its sender blocks the member': ({ ben, zed }) => zed.does(`/users/${ben.id}/block`),
    'the member leaves the conversation': ({ ben, chat }) => ben.does(`${chat}/leave`),
  }),
)('a zip made earlier loses a message and its photo when %s', async (_, hide) => {
  const scene = await openScene();
  expect(await downloadOf(scene.ben)).toMatchObject({
    json: expect.stringContaining('Rude words'),
    photos: [expect.any(String)],
  });
  await hide(scene);
  const { json, page, photos } = await downloadOf(scene.ben);
  expect(json + page).not.toContain('Rude words');
  expect(photos).toEqual([]);
  expect(json).toContain('Kind words');
});

test('a zip loses its member’s own post when an admin removes that', async () => {
  const scene = await openScene();
  const { ben, zed, settle } = scene;
  const post = await ben.posts('Not his to share');
  await ben.does('/settings/download');
  await settle();
  expect((await downloadOf(ben)).json).toContain('Not his to share');
  await zed.does(`/posts/${post}/report`);
  await removeReported(scene);
  expect((await downloadOf(ben)).json).not.toContain('Not his to share');
});

test('a zip holds what is new, is as long as it says, and is never stored', async () => {
  const { fakebook, ben } = await openScene();
  const put = vi.spyOn(fakebook.system.files, 'put');
  await ben.posts('Later');
  const { headers, body } = await ben.agent.get('/settings/download').responseType('blob');
  expect(Number(headers['content-length'])).toBe(body.length);
  expect(String((await unzip(body))['fakebook.json'])).toContain('Later');
  expect(put).not.toHaveBeenCalled();
});

test.each(['disk', 'S3'])(
  'a zip from %s has the member’s originals of every kind, and nobody else’s',
  async (store) => {
    const bucket = store === 'S3' && (await openBucket());
    const site = await openSite(
      {},
      bucket ? { files: new S3Store({ url: bucket.url, ...bucket.login }) } : {},
    );
    const [ada, ben] = await site.friends('Ada', 'Ben');
    const [[, picture], video, voice] = [photo[0], await clip({ extension: 'mov' }), await voiceNote()];
    const attaches = (member, path, name, bytes) =>
      member.agent.post(path).attach('attachments', bytes, name).expect(303);
    await attaches(ada, '/posts', 'a.mov', video);
    await attaches(ada, '/posts', 'Plan #1.txt', Buffer.from('In the trash'));
    await ada.does('/posts/2/delete');
    await attaches(ada, '/posts/1/comments', 'a.jpg', picture);
    await attaches(ada, `/users/${ben.id}/messages`, 'a.webm', voice);
    await attaches(ben, `/users/${ada.id}/messages`, 'his.jpg', picture);
    await attaches(ben, `/users/${ada.id}/messages`, 'his.mov', video);
    await attaches(ben, `/users/${ada.id}/messages`, 'plan #1.txt', Buffer.from('From Ben'));
    await ada.does('/settings/download');
    await converted(site);

    const zip = await unzip((await ada.agent.get('/settings/download').responseType('blob')).body);
    const { 'fakebook.json': _, 'index.html': page, ...files } = zip;
    const under = (folder) => Object.entries(files).filter(([name]) => folder.test(name));
    expect(Object.fromEntries(under(/^originals/))).toEqual({
      'originals/a.mov': video,
      'originals/a.jpg': picture,
      'originals/a.webm': voice,
    });
    expect(
      under(/^files/)
        .map(([, bytes]) => String(bytes))
        .sort(),
    ).toEqual(['From Ben', 'In the trash']);
    expect([under(/^videos/).length, under(/^audio/).length]).toEqual([2, 1]);
    for (const [, copy] of under(/^(?!originals)/))
      expect([copy.includes(LATITUDE), copy.includes(SAMPLE_CAMERA)]).toEqual([false, false]);
    const linked = parse(String(page))
      .querySelectorAll('article *')
      .flatMap(({ attributes: { href, src, poster } }) => [href, src, poster].filter(Boolean))
      .map((address) => decodeURIComponent(new URL(address, 'file:///').pathname.slice(1)));
    expect(new Set(linked)).toEqual(new Set(Object.keys(files)));
  },
);

test('a zip that an earlier release stored goes with its member', async () => {
  const { fakebook, ben } = await openScene();
  const { files } = fakebook.system;
  await files.put(`downloads/${ben.id}.zip`, 'LICENSE');
  await fakebook.accounts.downloads.upkeep.erase(ben.id);
  expect(await files.has(`downloads/${ben.id}.zip`)).toBe(false);
});

const textsIn = (value) =>
  typeof value === 'object' && value ? Object.values(value).flatMap(textsIn) : [String(value)];

test('the page shows every text of the JSON', async () => {
  const { fakebook, ada, ben, zed, settle } = await openScene();
  await ben.does('/settings/profile', { name: 'Ben', surname: 'Own-surname', about: 'Own-about' });
  await ben.uploads('/settings/cover', photo);
  await ben.does('/albums/new', { title: 'Own-album <b>' });
  const date = new Date(Date.now() + 5 * 86_400_000).toISOString().slice(0, 10);
  await ben.does('/events', { title: 'Own-event', place: 'Own-place', date, time: '19:30', zone: 'UTC' });
  await ben.posts('Own-question', { options: 'Own-soup\nOwn-salad' });
  await ben.does('/groups', { name: 'Own-group', privacy: 'open' });
  const poll = await ada.posts('Her poll', { options: 'Own-vote\nNo' });
  await ben.does(`/posts/${poll}/vote`, { option: 0 });
  await ben.comments(poll, 'Own-comment');
  await ben.does(`/posts/${poll}/report`, { text: 'Own-reason' });
  await ben.does(`/users/${zed.id}/block`);

  const message = { from: 'Own-sender', text: 'Own-message', sentAt: '2010-01-01T00:00:00.000Z' };
  vi.spyOn(fakebook.accounts.imports.upkeep, 'export').mockResolvedValue({
    importedConversations: [{ id: 'a', title: 'Own-title', messages: [message] }],
    importedFriends: ['Own-friend'],
  });
  await ben.does('/settings/download');
  await settle();

  const { json, page, photos } = await downloadOf(ben);
  const texts = textsIn(JSON.parse(json)).filter((text) => text.startsWith('Own-'));
  expect(texts).toHaveLength(16);
  for (const text of [...texts, ...photos, `${date} 19:30`, ben.email, 'Zed'])
    expect(page).toContain(text.replace('<b>', '&lt;b&gt;'));
  expect(page).not.toMatch(/undefined|\[object/);
  const unread = Object.keys(JSON.parse(json)).filter((name) => !new RegExp(`\\b${name}\\b`).test(TEMPLATE));
  expect(unread).toEqual(['format']);
});

test('on the page, Hebrew that opens with a link runs right to left', async () => {
  const { member, settle } = await openSite();
  const ada = await member('Ada');
  await ada.posts('https://example.org שלום');
  await ada.does('/settings/download');
  await settle();
  expect((await downloadOf(ada)).page).toContain('<p dir="auto">\u200fhttps://example.org שלום');
});
