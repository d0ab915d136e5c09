import AxeBuilder from '@axe-core/playwright';
import { expect } from 'vitest';
import { fillDemo } from '../../src/commands/demo/fill.ts';
import { DEMO_LOGIN } from '../../src/commands/demo/story.ts';
import { browserTest, openBrowser, overflowOf } from '../support/browser.ts';
import { openSite } from '../support/site.ts';

const VISITORS_PAGES = ['/', '/login'];
const UNLINKED_PAGES = ['/search?q=an', '/search?q=the', '/friends/sent', '/friends/received', '/nothing'];

async function openDemo() {
  const site = await openSite();
  await fillDemo(site.fakebook);
  const ada = site.visitor();
  await ada.does('/login', DEMO_LOGIN);
  await ada.posts(`${'w'.repeat(500)} https://example.org/${'x'.repeat(200)} שלום`);
  await site.settle();
  return { site, ada };
}

/** One page of each kind that a member can reach by links. */
async function crawl(member) {
  const found = new Map(['/', ...UNLINKED_PAGES].map((path) => [path, path]));
  const pages = [];
  for (const path of found.values()) {
    const { html, status, headers } = await member.opens(path);
    if (status === 303 || !headers['content-type'].includes('html')) continue;
    pages.push(path);
    for (const link of html.querySelectorAll('a[href^="/"]')) {
      const href = link.getAttribute('href').split('#')[0];
      // One's own profile, and each conversation, is a kind of its own.
      const kind = /^\/(users\/1|messages\/\d)$/.test(href)
        ? href
        : href.replace(/\?.*/, '?').replace(/[\da-f]{24}|\d+/g, '0');
      if (!found.has(kind) && !href.startsWith('/photos/')) found.set(kind, href);
    }
  }
  return pages;
}

async function faultsOf(page) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const faults = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 120)}`);
  return (await overflowOf(page)) > 0 ? [...faults, 'scrolls sideways'] : faults;
}

/** As for a member who has doubled the size of text in their browser. */
async function fitsWithLargeText(page) {
  await page.evaluate(() => document.documentElement.style.setProperty('font-size', '200%'));
  return (await overflowOf(page)) <= 0;
}

browserTest.each([
  ['light', 320],
  ['dark', 1280],
])(
  'every page passes axe and fits the screen: %s, %i px',
  { timeout: 400_000 },
  async (colorScheme, width) => {
    const { site, ada } = await openDemo();
    const pages = await crawl(ada);
    expect(pages.length).toBeGreaterThan(20);
    const options = { colorScheme, viewport: { width, height: 700 }, mayFail: true };
    const faults = [];
    for (const [member, paths] of [
      [undefined, VISITORS_PAGES],
      [ada, pages],
    ]) {
      const page = await openBrowser(site, member, options);
      for (const path of paths) {
        await page.goto(path);
        faults.push(...(await faultsOf(page)).map((fault) => `${path} ${fault}`));
        if (!(await fitsWithLargeText(page))) faults.push(`${path} scrolls sideways at 200% text`);
      }
    }
    expect(faults).toEqual([]);
  },
);

browserTest('open menus, suggestions, previews and the viewer pass too', { timeout: 180_000 }, async () => {
  const { site, ada } = await openDemo();
  const page = await openBrowser(site, ada, { viewport: { width: 320, height: 700 } });
  await page.goto('/');
  await page.getByPlaceholder('What’s new').pressSequentially(`${'w'.repeat(60)} @a`);
  await page.getByRole('listbox').waitFor();
  expect(await faultsOf(page)).toEqual([]);
  await page.getByLabel('React').nth(1).click();
  expect(await faultsOf(page)).toEqual([]);
  await page.locator('.photo').first().click();
  expect(await faultsOf(page)).toEqual([]);
});

browserTest('a full feed’s first load is within 100 KB, without its photos', async () => {
  const { site, ada } = await openDemo();
  const { redis, keys } = site.fakebook.system.store;
  for (let n = 0; n < 20; n++) {
    const post = await ada.posts(`${crypto.randomUUID()} `.repeat(5));
    await ada.comments(post, crypto.randomUUID());
    await site.settle();
    // A post that changed within a second of the page would be fetched again.
    await redis.decrby(keys.changedAt(post), 60_000);
  }
  let bytes = 0;
  site.server.on('request', ({ url, socket }, response) => {
    const before = socket.bytesWritten;
    if (!url.startsWith('/photos/'))
      response.on('finish', () => {
        bytes += socket.bytesWritten - before;
      });
  });
  // Over plain HTTP, browsers do not ask for Brotli.
  site.server.prependListener('request', ({ headers }) =>
    Object.assign(headers, { 'accept-encoding': 'gzip' }),
  );
  const page = await openBrowser(site, ada);
  await Promise.all([page.waitForResponse(/feed\/offer/), page.goto('/')]);
  await expect.poll(() => site.fakebook.notifications.live.count).toBe(1);
  expect(bytes).toBeGreaterThan(30_000);
  expect(bytes).toBeLessThan(100_000);
});
