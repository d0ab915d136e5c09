import { randomBytes } from 'node:crypto';
import { readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { expect } from 'vitest';
import { DAY } from '../../src/platform/time/units.ts';
import { browserTest, openBrowser, overflowOf, press, sees } from '../support/browser.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';
import { limitStorage } from '../support/tus.ts';

const MB = 2 ** 20;
const photo = { name: 'us.jpg', mimeType: 'image/jpeg', buffer: await samplePhoto() };

async function openComposer() {
  const site = await openSite();
  const ada = await site.member('Ada');
  const page = await openBrowser(site, ada, { mayFail: true, viewport: { width: 320, height: 700 } });
  await page.goto('/');
  await page.getByPlaceholder('What’s new').fill('Our day');
  const choose = (files) => page.locator('#composer [type=file]').setInputFiles(files);
  return { site, ada, page, choose };
}

/** Too large for the device's storage. */
async function largeFile(site) {
  const [path, bytes] = [join(site.dataDir, 'Year book.pdf'), randomBytes(34 * MB)];
  await writeFile(path, bytes);
  return { path, bytes };
}

/** Drops the connection in the middle of an upload's second piece, and every later one until it is mended. */
function cutUploads(site) {
  const line = { isCut: false, isMended: false, offsets: [] };
  site.server.prependListener('request', (req) => {
    if (line.isCut && !line.isMended && req.url.startsWith('/uploads')) return req.socket.destroy();
    if (req.method !== 'PATCH' || line.offsets.push(Number(req.headers['upload-offset'])) !== 2) return;
    const limit = req.socket.bytesRead + 2 * MB;
    req.socket.on('data', function cut() {
      if (this.bytesRead < limit) return;
      line.isCut = true;
      this.destroy();
    });
  });
  return line;
}

async function postedFile(ada) {
  const { html, postIds } = await ada.opens('/');
  expect(postIds).toHaveLength(1);
  const address = html.querySelector('article a[href^="/media/"]').getAttribute('href');
  return (await ada.agent.get(address).responseType('blob')).body;
}

browserTest('a cut upload carries on where it stopped, and its post waits for it', async () => {
  const { site, ada, page, choose } = await openComposer();
  const [{ path, bytes }, line] = [await largeFile(site), cutUploads(site)];
  await choose(path);
  await press(page, 'Post');
  await sees(page, 'Waiting for a connection');
  expect(await page.getByLabel('Sending Year book.pdf').evaluate(({ value }) => value)).toBeGreaterThan(0.4);
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect([violations.map(({ id }) => id), await overflowOf(page)]).toEqual([[], 0]);

  line.isMended = true;
  await page.locator('article').waitFor();
  expect(line.offsets[2]).toBeGreaterThan(16 * MB);
  expect((await postedFile(ada)).equals(bytes)).toBe(true);
});

browserTest('after a reload a large file is asked for again, and only its rest is sent', async () => {
  const { site, ada, page, choose } = await openComposer();
  const [{ path, bytes }, line] = [await largeFile(site), cutUploads(site)];
  await choose(path);
  await sees(page, 'Waiting for a connection');
  await page.reload();
  line.isMended = true;
  await sees(page, 'Year book.pdf');
  await page.clock.setFixedTime(Date.now() + 60_000);
  await press(page, 'Post');
  await sees(page, 'Choose it again');

  await choose(path);
  await page.locator('.attachment[data-state=done]').waitFor();
  await page.reload();
  await sees(page, 'Year book.pdf');
  await press(page, 'Post');
  await page.locator('article').waitFor();
  expect(line.offsets.filter((offset) => offset === 0)).toHaveLength(1);
  expect((await postedFile(ada)).equals(bytes)).toBe(true);
});

browserTest('removing a file stops its post, keeps the words, and frees the server of it', async () => {
  const { site, ada, page, choose } = await openComposer();
  await page.route('/uploads/*', (route) => route.request().method() === 'PATCH' || route.continue());
  await choose(photo);
  await page.waitForRequest((request) => request.method() === 'PATCH');
  await press(page, 'Post');
  await press(page, 'Remove us.jpg');
  await expect.poll(() => readdir(join(site.dataDir, 'uploads', String(ada.id)))).toEqual([]);
  await sees(page, 'Sending was stopped');
  expect(await page.getByPlaceholder('What’s new').inputValue()).toBe('Our day');
  expect((await ada.opens('/')).postIds).toEqual([]);
});

browserTest('an upload that has expired is sent again unasked', async () => {
  const { site, page, choose } = await openComposer();
  await choose(photo);
  await page.locator('.attachment[data-state=done]').waitFor();
  await site.fakebook.system.uploads.sweep(Date.now() + 2 * DAY);
  await press(page, 'Post');
  await page.locator('article .photo').waitFor();
});

browserTest('where machines do not share their uploads, the files go in the form', async () => {
  const { page, choose } = await openComposer();
  await page.route('/uploads/*', (route) => route.fulfill({ status: 404 }));
  await choose(photo);
  await press(page, 'Post');
  await page.locator('article .photo').waitFor();
});

browserTest('a file that is past the quota says so as soon as it is chosen', async () => {
  const { site, ada, page, choose } = await openComposer();
  await limitStorage(site, ada, 100);
  await choose(photo);
  await expect
    .poll(() => page.locator('[data-state=refused] [role=status]').textContent())
    .toMatch(/limit|left/);
});
