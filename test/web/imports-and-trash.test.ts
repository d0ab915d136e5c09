import { expect, test } from 'vitest';
import { importArchive, zipOf } from '../support/archives.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const TIME = 1_300_000_000;

async function imported(files, audience) {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  await importArchive(site, ada, zipOf(files), audience);
  const wall = async (member) => (await site.fakebook.feeds.wall(member.id, ada.id)).items;
  const does = async (path, fields = {}) => {
    await ada.does(path, fields);
    await site.settle();
  };
  return { ada, ben, wall, does };
}

test('hiding an import also hides what comes back from the trash', async () => {
  const posts = [{ timestamp: TIME, data: [{ post: 'Diary' }] }];
  const { ada, ben, wall, does } = await imported({ 'posts/your_posts_1.json': posts }, 'friends');
  const [{ id }] = await wall(ben);
  await does(`/posts/${id}/delete`);
  await does('/settings/import/audience', { audience: 'me' });
  await does(`/posts/${id}/restore`);
  expect(await wall(ada)).toMatchObject([{ text: 'Diary' }]);
  expect(await wall(ben)).toEqual([]);
});

test('sharing an import shows no part of an album that is in the trash', async () => {
  const photo = await samplePhoto({ width: 60, height: 40 });
  const uris = Array.from({ length: 21 }, (_, index) => `posts/media/${index}.jpg`);
  const album = { name: 'Summer', photos: uris.map((uri) => ({ uri, creation_timestamp: TIME })) };
  const files = { ...Object.fromEntries(uris.map((uri) => [uri, photo])), 'posts/album/0.json': album };
  const { ada, ben, wall, does } = await imported(files, 'me');
  const parts = await wall(ada);
  expect(parts).toHaveLength(2);
  await does(`/posts/${parts.find((post) => post.album).id}/delete`);
  await does('/settings/import/audience', { audience: 'friends' });
  expect(await wall(ben)).toEqual([]);
});
