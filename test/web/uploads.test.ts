import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { limits } from '../../src/fakebook/model/limits.ts';
import { DAY, HOUR } from '../../src/platform/time/units.ts';
import { commandLine } from '../support/command.ts';
import { PASSWORD } from '../support/fakebook.ts';
import { samplePhoto } from '../support/images.ts';
import { Client, openSite } from '../support/site.ts';
import { limitStorage, tusClient } from '../support/tus.ts';

const photo = await samplePhoto({ width: 300, height: 200 });

async function openForAda(options = {}) {
  const site = await openSite(options);
  const ada = await site.member('Ada');
  const waiting = () => readdir(join(site.dataDir, 'uploads', String(ada.id))).catch(() => []);
  return { site, ada, waiting, tus: tusClient(site.url, ada) };
}

test('an upload carries on after the server was killed', { timeout: 90_000 }, async () => {
  const command = commandLine();
  const first = await command.serve();
  const ada = new Client(first.url);
  await ada.does('/signup', { name: 'Ada', email: 'ada@example.com', password: PASSWORD });
  const upload = await tusClient(first.url, ada).begin('us.jpg', photo.length);
  await tusClient(first.url, ada).append(upload, 0, photo.subarray(0, 100));
  await first.stop('SIGKILL');

  const { url } = await command.serve();
  const [tus, again] = [tusClient(url, ada), new Client(url)];
  expect(await tus.offsetOf(upload)).toBe(100);
  expect((await tus.append(upload, 100, photo.subarray(100))).status).toBe(204);
  await again.sends('/posts', { uploads: upload }, { Cookie: ada.cookie });
  expect((await again.opens('/', { Cookie: ada.cookie })).photos).toHaveLength(1);
});

test('a refused form keeps its uploads, a repeated one makes one post, and no other gets them', async () => {
  const { ada, tus } = await openForAda();
  const form = { uploads: await tus.upload('us.jpg', photo), alt: 'Us', submission: 'one' };
  expect((await ada.sends('/posts', { ...form, audience: 'nobody' })).status).toBe(422);
  await Promise.all([ada.does('/posts', form), ada.does('/posts', form)]);
  await ada.does('/posts', form);
  const feed = await ada.opens('/');
  expect([feed.postIds.length, feed.html.querySelector('.photo img').getAttribute('alt')]).toEqual([1, 'Us']);
  expect((await ada.sends('/posts', { ...form, submission: 'two' })).refusal).toContain('choose it again');
});

test('a form cannot name what is unfinished, another member’s, or no upload, and keeps its text', async () => {
  const { site, ada, tus } = await openForAda();
  const half = await ada.sends('/posts', { text: 'My words', uploads: await tus.begin('午後.mov', 10) });
  expect([half.refusal, half.texts('#composer textarea')[0]]).toEqual([
    '“午後.mov” has not arrived whole yet.',
    'My words',
  ]);
  const [ben, hers] = [await site.member('Ben'), await tus.upload('us.jpg', photo)];
  for (const uploads of [hers, `../${ada.id}/${hers.split('/').pop()}`, '..'])
    expect((await ben.sends('/posts', { uploads })).refusal).toContain('choose it again');
  expect((await ada.opens(hers)).status).toBe(404);
});

test('an upload is refused if it is too long, of no stated length, or from another site', async () => {
  const { tus, waiting } = await openForAda();
  expect((await tus.create('film.mov', limits.videoBytes + 1)).status).toBe(413);
  expect((await tus.ask('POST', '/uploads', { 'Upload-Defer-Length': '1' })).status).toBe(501);
  expect((await tus.create('a.jpg', 5, { 'Sec-Fetch-Site': 'cross-site' })).status).toBe(403);
  expect(await waiting()).toEqual([]);
  expect((await tus.append(await tus.begin('a.txt', 2), 0, 'Too long')).status).toBe(413);
});

test('past the quota nothing is taken, and unfinished uploads count until they are cancelled', async () => {
  const { site, ada, tus } = await openForAda();
  await limitStorage(site, ada, 1_000_000);
  const first = await tus.begin('one.mov', 999_900);
  const second = await tus.create('two.mov', 600_000);
  expect([second.status, (await second.json()).code]).toEqual([422, 'over-quota']);
  const plain = await ada.uploads('/posts', [['us.jpg', photo]], { text: 'My words' });
  expect([plain.status, plain.texts('#composer textarea')[0]]).toEqual([422, 'My words']);
  await ada.posts('Words need no room');

  await tus.ask('DELETE', first);
  expect((await tus.create('two.mov', 600_000)).status).toBe(201);
});

test('the 200 files of an album pass the rate limit', async () => {
  const { tus } = await openForAda({ rateLimits: true });
  const answers = await Promise.all(Array.from({ length: 200 }, () => tus.create('a.jpg', 5)));
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([201]));
});

test('uploads go soon after use, a day after they began, and with their member', async () => {
  const { site, ada, tus, waiting } = await openForAda();
  const { uploads, upkeep } = site.fakebook.system;
  const [used, left] = [await tus.upload('us.jpg', photo), await tus.begin('film.mov', 10)];
  const statuses = () => Promise.all([used, left].map(async (path) => (await tus.ask('HEAD', path)).status));
  await ada.does('/posts', { uploads: used });
  await expect.poll(waiting).toHaveLength(5);
  await uploads.sweep(Date.now() + 2 * HOUR);
  expect(await statuses()).toEqual([404, 200]);
  expect((await ada.opens((await ada.opens('/')).photos[0])).status).toBe(200);
  await uploads.sweep(Date.now() + DAY + HOUR);
  expect(await waiting()).toEqual([]);

  await tus.begin('film.mov', 10);
  for (const feature of upkeep.toReversed()) await feature.erase?.(ada.id);
  expect(await waiting()).toEqual([]);
});
