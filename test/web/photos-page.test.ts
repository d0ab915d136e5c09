import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const bytes = await samplePhoto({ width: 8, height: 8 });

async function postAt(site, author, time, audience = 'friends') {
  const path = join(site.dataDir, 'a.jpg');
  await writeFile(path, bytes);
  const draft = { authorId: author.id, text: '', audience, publishedAt: Date.parse(time) };
  await site.fakebook.system.loader.postWithPhotos(draft, [{ path, name: 'a.jpg', bytes: bytes.length }]);
}

test('Photos shows by month what a member may see, and offers no year that holds only what they may not', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const [cy, dee] = await site.members('Cy', 'Dee');
  await postAt(site, ada, '2022-07-01', 'me');
  await postAt(site, ben, '2022-03-05');
  await postAt(site, ben, '2021-03-05', 'me');
  await postAt(site, cy, '2020-03-05');
  await postAt(site, dee, '2019-03-05', 'members');
  // The one photo of 2018 that Ada may see lies behind several that she may not.
  for (const day of [1, 2, 3, 4]) await postAt(site, dee, `2018-02-0${day}`, 'members');
  await postAt(site, cy, '2018-06-01', 'members');
  await site.fakebook.rebuild();
  expect((await ada.opens('/photos')).texts('.years a')).toEqual(['2022', '2019', '2018']);

  await dee.does(`/users/${ada.id}/block`);
  const page = await ada.opens('/photos');
  expect(page.texts('.years a')).toEqual(['2022', '2018']);
  expect(page.texts('.tiles h2')).toEqual(['July 2022', 'March 2022', 'June 2018']);
  expect(page.photos).toHaveLength(3);
  expect((await ada.opens('/photos?year=2018')).texts('.tiles h2')).toEqual(['June 2018']);
  expect((await ada.opens('/photos?year=1999')).words).toContain('No photos this far back');
  expect((await ada.opens('/photos?year=soon')).words).toContain('not valid');
});

test('a year ends at the member’s own midnight, and its pages run on into the one before', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  await site.fakebook.accounts.setZone(ada.id, 'browserZone', 'Asia/Tokyo');
  await postAt(site, ada, '2021-01-01T00:00+09:00');
  for (let n = 0; n < 21; n++) await postAt(site, ada, '2020-12-31T23:59:59.999+09:00');
  await postAt(site, ada, '2019-05-01');
  await site.fakebook.rebuild();

  const first = await ada.opens('/photos?year=2020');
  const second = await ada.opens(first.next);
  expect(first.texts('.years a')).toEqual(['2021', '2020', '2019']);
  expect(first.texts('.tiles h2')).toEqual(['December 2020']);
  expect(second.texts('.tiles h2')).toEqual(['December 2020', 'May 2019']);
  expect(new Set([...first.photos, ...second.photos]).size).toBe(22);
});

test('an addition names its album as it is now called, except to someone who may not see the album', async () => {
  const site = await openSite();
  const [ada, ben, cy] = await site.members('Ada', 'Ben', 'Cy');
  const album = await ada.does('/albums/new', { title: 'Seaside', audience: 'members' });
  await ben.uploads(album, [['a.jpg', bytes]]);
  const bylines = async () => (await cy.opens('/everyone')).texts('.byline').join();
  expect(await bylines()).toContain('Added to “Seaside”');
  await ada.does(`${album.replace('albums', 'posts')}/edit`, { title: 'Whitby', text: '' });
  expect(await bylines()).toContain('Added to “Whitby”');
  await ada.does(`/users/${cy.id}/block`);
  expect(await bylines()).toContain('Ben');
  expect((await cy.opens('/everyone')).source).not.toContain('Whitby');
});

test('the check finds a post missing from the photos for all members, or astray there, and a rebuild mends it', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  for (const audience of ['members', 'me']) await ada.uploads('/posts', [['a.jpg', bytes]], { audience });
  await site.settle();
  const { redis, keys } = site.fakebook.system.store;
  await redis.zrem(keys.sharedShelf('photos'), 1);
  await redis.zadd(keys.sharedShelf('photos'), Date.now(), 2);
  const page = await ben.opens('/photos');
  expect([page.photos, page.texts('.empty h2')]).toEqual([[], ['No photos yet']]);
  expect(await site.fakebook.check()).toHaveLength(2);

  await site.fakebook.rebuild();
  expect(await site.fakebook.check()).toEqual([]);
  expect((await ben.opens('/photos')).photos).toHaveLength(1);
});
