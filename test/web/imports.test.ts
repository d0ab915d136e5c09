import { mkdir, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { PostRecords } from '../../src/fakebook/content/posts/records.ts';
import { repair } from '../../src/fakebook/operations/imports/formats/values.ts';
import { Activity } from '../../src/fakebook/storage/activity.ts';
import { loadPosts } from '../../src/fakebook/storage/records/posts.ts';
import { importArchive, uploadArchive, zipOf } from '../support/archives.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const photo = await samplePhoto({ width: 60, height: 40 });
const TIME = 1_300_000_000;
const POSTS = 'your_facebook_activity/posts/your_posts__check_ins__photos_and_videos_1.json';

const post = (text, timestamp = TIME, ...data) => ({
  timestamp,
  data: [{ post: text }, {}],
  attachments: [{ data }],
});
const media = (name, description = '') => ({
  uri: `posts/media/${name}`,
  creation_timestamp: TIME,
  description,
});

const records = {
  [POSTS]: [
    post('Café 😀 @Ben'),
    post('Twice'),
    post('Twice', TIME - 1),
    post(
      'Read this',
      TIME + 1,
      { external_context: { url: 'https://example.com/a' } },
      { place: { name: 'Kraków' } },
    ),
    post('Beach', TIME + 2, { media: media('a.jpg', 'Sand') }),
    post('Mixed', TIME + 3, ...['gone.jpg', 'v.mp4', 'bad.jpg'].map((name) => ({ media: media(name) }))),
    post('Too early', -5),
  ],
  'your_facebook_activity/posts/album/0.json': { name: 'Summer', photos: [media('a.jpg'), media('b')] },
  'your_facebook_activity/messages/inbox/ben_1234567/message_1.json': {
    messages: [
      { sender_name: 'Ada L', timestamp_ms: TIME * 1000 + 1, photos: [media('c.jpg')] },
      { sender_name: 'Ben', timestamp_ms: TIME * 1000, content: 'Hé' },
    ],
    title: 'Ben',
  },
  'connections/friends/your_friends.json': { friends_v2: [{ name: 'Zoë Old' }] },
  'personal_information/profile_information/profile_information.json': {
    profile_v2: {
      name: { full_name: 'Ada L' },
      birthday: { year: 1990, month: 2, day: 3 },
      hometown: { name: 'Łódź' },
    },
  },
};
const pictures = {
  ...Object.fromEntries(['a.jpg', 'b', 'c.jpg'].map((name) => [`posts/media/${name}`, photo])),
  'posts/media/bad.jpg': Buffer.from('no picture'),
};
const archive = () => [zipOf(records), zipOf(pictures, { forceZip64Format: true })];

async function postsOf({ fakebook }, { id }) {
  const { store } = fakebook.system;
  return loadPosts(store, (await store.redis.zrange(store.keys.authored(id), '0', '-1')).map(Number));
}

async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

const filesOf = (site, folder) => all(site.fakebook.accounts.imports.core.files.list(folder));
const findingsOf = async (site) =>
  (await Promise.all(site.fakebook.system.upkeep.map((one) => all(one.check?.() ?? [])))).flat();

test('text is repaired only when it is broken', () => {
  expect(['CafÃ©', 'Café', 'Ã© 😀', '£5'].map(repair)).toEqual(['Café', 'Café', 'Ã© 😀', '£5']);
});

test('an archive in two parts arrives privately, with its dates, and all that is left out is counted', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  expect((await uploadArchive(site, ada, ...archive())).words).toMatch(/Ready to import.*Posts 6/);
  expect(await postsOf(site, ada)).toEqual([]);
  const badges = await ben.badges();
  await ada.does('/settings/import/start');
  await site.settle();

  expect((await site.fakebook.accounts.imports.status(ada.id)).state.report).toEqual({
    counts: { post: 6, album: 1, photo: 3, conversation: 1, message: 2, friend: 1, detail: 2 },
    skipped: { badDate: 1, missingPhoto: 2, unusablePhoto: 1 },
    notes: [],
  });
  const posts = await postsOf(site, ada);
  const album = posts.find((one) => one.album);
  expect(posts).toContainEqual(expect.objectContaining({ text: 'Café 😀 @Ben', publishedAt: TIME * 1000 }));
  expect(posts.map(({ text }) => text)).toContain('Read this\n\nhttps://example.com/a\n\n📍 Kraków');
  expect((await ada.opens(`/albums/${album.id}`)).photos).toHaveLength(2);
  expect((await ben.opens(`/users/${ada.id}`)).postIds).toEqual([]);
  expect(await ben.badges()).toEqual(badges);
  expect(await site.fakebook.accounts.own(ada.id)).toMatchObject({ about: 'From Łódź.', birthday: 203 });

  const [{ id }] = await site.fakebook.accounts.imports.conversations.list(ada.id);
  expect((await ada.opens(`/settings/import/conversations/${id}`)).words).toMatch(/Ben Hé .* You/);
  const zoe = await site.member('Zoe Old');
  expect((await site.fakebook.friendships.suggestions.list(ada.id))[0]).toMatchObject({
    id: zoe.id,
    wasFriend: true,
  });
  expect([await filesOf(site, 'imports'), await findingsOf(site)]).toEqual([[], []]);
});

test('importing again, even zipped anew in the older layout, adds nothing and brings back no deleted post', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  await importArchive(site, ada, archive());
  await ada.does(`/posts/${(await postsOf(site, ada)).find(({ text }) => text === 'Twice').id}/delete`);
  const before = await postsOf(site, ada);
  const renamed = Object.entries({ ...records, ...pictures }).flatMap(([name, content]) => [
    [`My stuff/${name === POSTS ? 'posts/your_posts_1.json' : name}`, content],
    [`__MACOSX/My stuff/${name}`, Buffer.from('litter')],
  ]);
  expect((await importArchive(site, ada, zipOf(Object.fromEntries(renamed)))).counts).toEqual({});
  expect(await postsOf(site, ada)).toEqual(before);
});

test.each(['before', 'after'])(
  'an import that fails just %s a write resumes, and neither doubles nor loses',
  async (when) => {
    const site = await openSite();
    const ada = await site.member('Ada');
    const { create } = PostRecords.prototype;
    const spy = vi.spyOn(PostRecords.prototype, 'create').mockImplementationOnce(create);
    spy.mockImplementationOnce(async function (record) {
      if (when === 'after') await create.call(this, record);
      throw new Error('Power cut');
    });
    await uploadArchive(
      site,
      ada,
      zipOf({ [POSTS]: [post('One'), post('Two', TIME + 1), post('Two', TIME + 2)] }),
    );
    await ada.does('/settings/import/start');
    const phase = async () => (await site.fakebook.accounts.imports.status(ada.id)).state.phase;
    await expect.poll(phase, { timeout: 20_000 }).toBe('idle');
    spy.mockRestore();
    expect((await postsOf(site, ada)).map(({ text }) => text)).toEqual(['One', 'Two', 'Two']);
    expect((await site.fakebook.accounts.imports.status(ada.id)).state.report.counts).toEqual({ post: 3 });
  },
);

test('the audience of all can be changed, and an undo leaves only what the member made here', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const own = await ada.posts('Mine', { audience: 'me' });
  await ada.does('/settings/profile', { name: 'Ada', about: 'My words' });
  await importArchive(site, ada, archive());
  await ada.does('/settings/import/audience', { audience: 'friends' });
  await site.settle();
  expect((await ben.opens(`/users/${ada.id}`)).postIds).toHaveLength(7);

  await ada.does('/settings/import/undo');
  await site.settle();
  expect((await postsOf(site, ada)).map(({ id }) => id)).toEqual([own]);
  expect(await site.fakebook.accounts.own(ada.id)).toMatchObject({ about: 'My words', birthday: undefined });
  expect([await filesOf(site, 'photos'), await findingsOf(site)]).toEqual([[], []]);
  expect((await importArchive(site, ada, archive())).counts.post).toBe(6);
});

async function changeAll(site, client, audience) {
  await client.does('/settings/import/audience', { audience });
  await site.settle();
  return Object.fromEntries((await postsOf(site, client)).map(({ text, audience }) => [text, audience]));
}

test('changing them all never shows a post more widely than the member set it by hand', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  await importArchive(site, ada, zipOf({ [POSTS]: [post('Diary'), post('News', TIME + 1)] }), 'friends');
  const [diary] = await postsOf(site, ada);
  await ada.does(`/posts/${diary.id}/edit`, { audience: 'me' });
  expect(await changeAll(site, ada, 'members')).toEqual({ Diary: 'me', News: 'members' });
  expect(await changeAll(site, ada, 'me')).toEqual({ Diary: 'me', News: 'me' });
  expect(await changeAll(site, ada, 'members')).toEqual({ Diary: 'me', News: 'members' });

  await ada.does(`/posts/${diary.id}/edit`, { audience: 'friends' });
  expect(await changeAll(site, ada, 'me')).toEqual({ Diary: 'me', News: 'me' });
  expect(await changeAll(site, ada, 'members')).toEqual({ Diary: 'friends', News: 'members' });
});

test('where an import did not note its audience, only albums are widened: they cannot be set by hand', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const album = { name: 'Summer', description: 'Album', photos: [media('a.jpg')] };
  await importArchive(
    site,
    ada,
    zipOf({ ...pictures, [POSTS]: [post('Diary')], 'posts/album/0.json': album }),
  );
  const ledger = site.keys.imports(ada.id, 'posts');
  for (const [key, claim] of Object.entries(await site.redis.hgetall(ledger)))
    await site.redis.hset(ledger, key, JSON.stringify({ ...JSON.parse(claim), applied: undefined }));
  expect(await changeAll(site, ada, 'friends')).toEqual({ Diary: 'me', Album: 'friends' });
});

test('narrowing an imported album takes the member’s additions with it, and gives a friend’s back', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const album = { name: 'Summer', description: 'Album', photos: [media('a.jpg')] };
  await importArchive(site, ada, zipOf({ ...pictures, 'posts/album/0.json': album }), 'friends');
  const [{ id }] = await postsOf(site, ada);
  for (const member of [ada, ben])
    await member.uploads(`/albums/${id}`, [['a.jpg', photo]], { text: 'More' });
  expect(await changeAll(site, ada, 'me')).toEqual({ Album: 'me', More: 'me' });
  expect((await ada.opens(`/albums/${id}`)).photos).toHaveLength(2);
  expect(await postsOf(site, ben)).toEqual([expect.objectContaining({ audience: 'me' })]);
  expect(await findingsOf(site)).toEqual([]);
});

test('imported posts do not count as written today', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  await ada.posts('Today');
  await importArchive(site, ada, zipOf({ [POSTS]: [post('Long ago')] }));
  const days = await new Activity(site.fakebook.system.store).recentDays();
  expect(days.reduce((sum, { posts }) => sum + posts, 0)).toBe(1);
});

test('a post with more than twenty photos is split, and a file may hold one bare post', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const names = Array.from({ length: 21 }, (_, index) => `${index}.jpg`);
  const files = Object.fromEntries(names.map((name) => [`posts/media/${name}`, photo]));
  await importArchive(
    site,
    ada,
    zipOf({ ...files, [POSTS]: post('Many', TIME, ...names.map((name) => ({ media: media(name) }))) }),
  );
  expect((await postsOf(site, ada)).map(({ photos }) => photos.length)).toEqual([20, 1]);
});

test('a download moves to another network, and no post gets a wider audience than it had', async () => {
  const [here, there] = [await openSite(), await openSite()];
  const [ada, moved] = [await here.member('Ada'), await there.member('Ada')];
  await ada.posts('Private Ã©', { audience: 'me' });
  await ada.uploads('/albums/new', [['a.jpg', photo]], { title: 'Trip', text: 'Open', audience: 'members' });
  await importArchive(
    here,
    ada,
    zipOf({ 'inbox/a/message_1.json': { messages: [{ timestamp_ms: 5, content: 'Hi' }] } }),
  );
  await ada.does('/settings/download');
  await here.settle();
  const zip = Buffer.concat(await all((await here.fakebook.accounts.downloads.open(ada.id)).content));

  expect((await importArchive(there, moved, [zip], 'friends')).counts).toMatchObject({
    photo: 1,
    message: 1,
  });
  expect((await postsOf(there, moved)).map(({ text, audience }) => [text, audience])).toEqual([
    ['Private Ã©', 'me'],
    ['Open', 'friends'],
  ]);
  expect((await importArchive(here, ada, [zip])).counts).toEqual({});
});

test.each([
  ['an HTML archive', () => zipOf({ 'posts/your_posts_1.html': Buffer.from('<p>') }), 'from HTML to JSON'],
  ['half a zip', async () => (await zipOf(records)).subarray(0, 300), 'not a zip file'],
  ['cut JSON', () => zipOf({ [POSTS]: Buffer.from('[{"timestamp":') }), 'cut short'],
])('%s gets a message that names the cause, and is not kept', async (_, make, words) => {
  const site = await openSite();
  expect((await uploadArchive(site, await site.member('Ada'), make())).refusal).toContain(words);
  expect(await filesOf(site, 'imports')).toEqual([]);
});

test('a bad further part is refused, and the parts before it stay', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  await uploadArchive(site, ada, zipOf(records));
  expect((await uploadArchive(site, ada, Buffer.from('no zip'))).words).toMatch(/Ready to import.*not a zip/);
  expect(await filesOf(site, 'imports')).toHaveLength(1);
  await ada.does('/settings/import/abandon');
  await site.settle();
  expect(await filesOf(site, 'imports')).toEqual([]);
});

test('paths that leave the archive, links and oversize entries are refused', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const attached = ['../../../outside.jpg', 'link.jpg', 'huge.jpg'].map((name) => ({ media: media(name) }));
  const [folder, zipPath] = [join(site.dataDir, 'archive'), join(site.dataDir, 'part.zip')];
  await mkdir(join(folder, 'posts/media'), { recursive: true });
  await writeFile(join(site.dataDir, 'outside.jpg'), photo);
  await symlink(join(site.dataDir, 'outside.jpg'), join(folder, 'posts/media/link.jpg'));
  await writeFile(
    join(folder, 'posts/your_posts_1.json'),
    `\ufeff${JSON.stringify([post('Żółw', TIME, ...attached)])}`,
    'utf16le',
  );
  const zip = await zipOf({
    'xx/your_posts_2.json': [post('Outside')],
    'posts/media/huge.jpg': Buffer.alloc(31 * 2 ** 20),
  });
  await writeFile(zipPath, zip.toString('latin1').replaceAll('xx/your', '../your'), 'latin1');

  const report = await site.fakebook.accounts.imports.importNow(
    ada.id,
    [folder, zipPath].map((path) => ({ path, name: path })),
  );
  expect(report.skipped).toEqual({ unsafePath: 3, missingPhoto: 1, tooLarge: 1 });
  expect((await postsOf(site, ada)).map(({ text, photos }) => [text, photos])).toEqual([['Żółw', undefined]]);
});

test('erasing a member takes their imports and their waiting upload', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  await importArchive(site, ada, archive());
  await uploadArchive(site, ada, zipOf(records));
  await site.fakebook.accounts.imports.upkeep.erase(ada.id);
  await site.settle();
  const { redis, keys } = site.fakebook.system.store;
  expect([
    await redis.keys(keys.imports(ada.id, '*')),
    await filesOf(site, 'imports'),
    await filesOf(site, 'photos'),
  ]).toEqual([[], [], []]);
});
