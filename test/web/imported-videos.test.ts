import { expect, test, vi } from 'vitest';
import { attachmentsOf } from '../../src/fakebook/model/attachment.ts';
import { ArchiveReader } from '../../src/fakebook/operations/imports/formats/archive-reader.ts';
import { loadPosts } from '../../src/fakebook/storage/records/posts.ts';
import { importArchive, zipOf } from '../support/archives.ts';
import { clip, voiceNote } from '../support/clips.ts';
import { converted, holdConversions } from '../support/conversions.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const [video, voice, photo] = await Promise.all([
  clip(),
  voiceNote(),
  samplePhoto({ width: 60, height: 40 }),
]);

const media = (name, at = 1e9) => ({ uri: `posts/media/${name}`, creation_timestamp: at });
const post = (text, ...names) => ({
  timestamp: 1e9,
  data: [{ post: text }],
  attachments: [{ data: names.map((name) => ({ media: media(name) })) }],
});

const archive = () =>
  zipOf({
    'posts/your_posts_1.json': [post('Mixed', '1.mp4', '1.jpg'), post('', '2.mp4')],
    'posts/album/0.json': { name: 'Summer', photos: [media('2.jpg'), media('3.mp4')] },
    'posts/your_videos.json': { videos_v2: [media('1.mp4'), { ...media('4', 2e8), description: 'Loose' }] },
    'messages/inbox/ben/message_1.json': {
      messages: [
        { timestamp_ms: 1e12, content: 'See', videos: [media('5.mp4')] },
        { timestamp_ms: 1e11, audio_files: [media('6.webm')] },
      ],
    },
    ...Object.fromEntries(['1.mp4', '2.mp4', '3.mp4', '4', '5.mp4'].map((name) => [media(name).uri, video])),
    ...Object.fromEntries(['1.jpg', '2.jpg'].map((name) => [media(name).uri, photo])),
    [media('6.webm').uri]: voice,
  });

async function postsOf({ fakebook }, { id }) {
  const { store } = fakebook.system;
  return loadPosts(store, (await store.redis.zrange(store.keys.authored(id), '0', '-1')).map(Number));
}

/** Each post's words, and the names of what it holds. */
const summaryOf = async (site, member) =>
  (await postsOf(site, member))
    .map((one) => `${one.album?.title ?? one.text}: ${attachmentsOf(one).map(({ source }) => source.name)}`)
    .sort();

test('an archive’s videos arrive in their posts, albums and messages, play, and go with an undo', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const release = await holdConversions(site);
  expect(await importArchive(site, ada, archive())).toEqual({
    counts: { post: 3, album: 1, photo: 2, video: 5, file: 1, conversation: 1, message: 2 },
    skipped: {},
    notes: [],
  });
  await release();
  await converted(site);
  expect(await summaryOf(site, ada)).toEqual([
    ': 2.mp4',
    'Loose: 4',
    'Mixed: 1.mp4,1.jpg',
    'Summer: 2.jpg,3.mp4',
  ]);
  const [{ id }] = await site.fakebook.accounts.imports.conversations.list(ada.id);
  const players = (await ada.opens(`/settings/import/conversations/${id}`)).html.querySelectorAll(
    'video, audio',
  );
  expect(players).toHaveLength(2);
  for (const player of players) expect((await ada.opens(player.getAttribute('src'))).status).toBe(200);
  expect(await site.fakebook.check()).toEqual([]);

  await ada.does('/settings/import/undo');
  await site.settle();
  for (const folder of ['media', 'originals'])
    for await (const name of site.fakebook.system.files.list(folder)) expect.unreachable(name);
});

test('importing again adds the videos that were left out, once, and none that was removed', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  await holdConversions(site);
  const { attachment } = ArchiveReader.prototype;
  const photosOnly = vi.spyOn(ArchiveReader.prototype, 'attachment').mockImplementation(function (...args) {
    return attachment.apply(this, args).filter(({ kind }) => kind === 'photo');
  });
  await importArchive(site, ada, archive());
  photosOnly.mockRestore();
  expect(await summaryOf(site, ada)).toEqual(['Mixed: 1.jpg', 'Summer: 2.jpg']);

  expect((await importArchive(site, ada, archive())).counts).toMatchObject({ video: 5, file: 1 });
  const whole = [': 2.mp4', ': 3.mp4', 'Loose: 4', 'Mixed: 1.jpg,1.mp4', 'Summer: 2.jpg'];
  expect(await summaryOf(site, ada)).toEqual(whole);

  const mixed = (await postsOf(site, ada)).find(({ text }) => text === 'Mixed');
  await ada.does(`/posts/${mixed.id}/edit`, { text: 'Mixed', audience: 'me', remove: mixed.photos[1].id });
  expect((await importArchive(site, ada, archive())).counts).toEqual({});
  expect(await summaryOf(site, ada)).toEqual(whole.with(3, 'Mixed: 1.jpg'));
});

test('a member’s own download brings its videos and files to another network', async () => {
  const [here, there] = [await openSite(), await openSite()];
  const [ada, moved] = [await here.member('Ada'), await there.member('Ada')];
  const request = ada.agent.post('/posts').attach('attachments', video, 'Steps.mp4');
  await request.attach('attachments', Buffer.from('Flour, eggs'), 'Crêpes.txt').field('text', 'Sunday');
  await converted(here);
  await ada.does('/settings/download');
  await here.settle();
  const zip = (await ada.agent.get('/settings/download').responseType('blob')).body;

  const { counts, skipped } = await importArchive(there, moved, zip);
  expect([counts, skipped]).toEqual([{ post: 1, video: 1, file: 1 }, {}]);
  await converted(there);
  expect(await summaryOf(there, moved)).toEqual(['Sunday: Steps.mp4,Crêpes.txt']);
});
