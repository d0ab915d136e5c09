import AxeBuilder from '@axe-core/playwright';
import { expect } from 'vitest';
import { browserTest, openBrowser, press, sees } from '../support/browser.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const wide = ['wide.jpg', await samplePhoto({ width: 1200, height: 800 })];
const tall = ['tall.jpg', await samplePhoto({ width: 990, height: 11_490 })];
const PHONE = { hasTouch: true, isMobile: true };

async function scene(files, options) {
  const site = await openSite();
  const ada = await site.member('Ada');
  await ada.uploads('/posts', files, { text: 'Our day' });
  const page = await openBrowser(site, ada, options);
  return { site, ada, page, viewer: page.getByRole('dialog') };
}

/** Real touches. Each finger is `[fromX, fromY, toX, toY]`. */
async function fingersOn(page) {
  const devtools = await page.context().newCDPSession(page);
  const send = (type, touchPoints) => devtools.send('Input.dispatchTouchEvent', { type, touchPoints });
  const at = (fingers, part) =>
    fingers.map(([x, y, toX, toY], id) => ({ id, x: x + (toX - x) * part, y: y + (toY - y) * part }));
  return {
    async drag(...fingers) {
      await send('touchStart', at(fingers, 0));
      for (let step = 1; step <= 10; step++) {
        await send('touchMove', at(fingers, step / 10));
        await page.evaluate(() => new Promise(requestAnimationFrame));
      }
      await send('touchEnd', []);
    },
    // Sent together, so that a busy machine does not make two single taps of them.
    doubleTap: (x, y) =>
      Promise.all([1, 2].flatMap(() => [send('touchStart', [{ x, y }]), send('touchEnd', [])])),
  };
}

const boxIn = (page) =>
  page.locator('.pswp__item[aria-hidden=false] img:not(.pswp__img--placeholder)').boundingBox();
const measure = (page, side) => expect.poll(async () => Math.round((await boxIn(page))[side]));

browserTest('fingers zoom, pan, turn and close a photo, whose code is fetched only then', async () => {
  const { page, viewer } = await scene([wide, wide], PHONE);
  const scripts = [];
  page.on('response', (response) => response.url().endsWith('.js') && scripts.push(response.text()));
  const hasLibrary = async () => (await Promise.all(scripts)).join().includes('pswp__');
  await page.goto('/');
  expect(await hasLibrary()).toBe(false);
  await page.locator('.photo').first().tap();
  await measure(page, 'width').toBe(390);
  expect(await hasLibrary()).toBe(true);

  const { drag, doubleTap } = await fingersOn(page);
  await doubleTap(195, 400);
  await measure(page, 'width').toBeGreaterThan(1100);
  await drag([50, 400, 350, 400]);
  await measure(page, 'x').toBeGreaterThan(-150);
  await drag([40, 400, 180, 400], [350, 400, 210, 400]);
  await measure(page, 'width').toBe(390);
  await drag([350, 400, 30, 400]);
  await sees(viewer, '2 of 2');
  await measure(page, 'x').toBe(0);
  await drag([170, 400, 100, 400], [220, 400, 290, 400]);
  await measure(page, 'width').toBeGreaterThan(780);
  await doubleTap(195, 400);
  await measure(page, 'width').toBe(390);
  await drag([195, 300, 195, 700]);
  await viewer.waitFor({ state: 'detached' });
  await sees(page, 'Our day');
});

browserTest('the wheel and the keys zoom, and the photo is saved and shared as a file', async () => {
  const { page, viewer } = await scene([wide], { viewport: { width: 900, height: 800 } });
  // Chromium on Linux has no share sheet.
  await page.addInitScript(() => {
    navigator.canShare = () => true;
    navigator.share = async ({ files: [{ type, size }], url }) =>
      Object.assign(window, { shared: { type, size, url } });
  });
  await page.goto('/');
  await page.locator('.photo').click();
  await measure(page, 'width').toBe(900);
  await page.keyboard.press('+');
  await measure(page, 'width').toBe(1350);
  await page.mouse.move(450, 400);
  await page.mouse.wheel(0, 2000);
  await measure(page, 'width').toBe(900);

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    viewer.getByLabel('Save the photo').click(),
  ]);
  expect(download.suggestedFilename()).toBe('wide.jpg');
  const saved = Buffer.concat(await (await download.createReadStream()).toArray());
  await press(viewer, 'Share the photo');
  await expect
    .poll(() => page.evaluate(() => window.shared))
    .toEqual({ type: 'image/jpeg', size: saved.length });
});

browserTest.each(['/', '/photos'])(
  'a photo opened on %s is liked and commented on in the viewer',
  async (path) => {
    const { ada, page, viewer } = await scene([wide, wide], PHONE);
    const faults = async () => (await new AxeBuilder({ page }).setLegacyMode().analyze()).violations;
    await page.goto(path);
    await page.locator('.photo').first().tap();
    await press(viewer, 'Like');
    await viewer.getByRole('button', { pressed: true }).waitFor();
    await viewer.getByRole('link', { name: 'Comment', exact: true }).tap();
    await page.keyboard.type('A lazy day');
    await page.keyboard.press('ArrowRight');
    await press(viewer, 'Send');
    await sees(viewer.locator('.thread'), 'A lazy day');
    await sees(viewer, '1 of 2');
    expect(await faults()).toEqual([]);
    await press(viewer, 'Hide the comments');
    await press(viewer, 'Close');

    expect((await ada.opens('/posts/1')).words).toContain('A lazy day');
    expect(await page.locator('main .thread').count()).toBe(path === '/' ? 1 : 0);
    expect(new URL(page.url()).pathname).toBe(path);
  },
);

browserTest(
  'a long screenshot opens at full width from its top, scrolls, and is pulled down to close',
  async () => {
    const { page, viewer } = await scene([tall], PHONE);
    await page.goto('/');
    await page.locator('.photo').tap();
    await measure(page, 'width').toBe(390);
    await measure(page, 'y').toBe(60);
    const { drag } = await fingersOn(page);
    await drag([195, 700, 195, 200]);
    await measure(page, 'y').toBeLessThan(-300);
    await page.goBack();
    await viewer.waitFor({ state: 'detached' });

    await page.locator('.photo').tap();
    await measure(page, 'y').toBe(60);
    await drag([195, 200, 195, 600]);
    await viewer.waitFor({ state: 'detached' });
  },
);

browserTest('without scripts, a long screenshot unfolds in the page', async () => {
  const { page } = await scene([tall, wide, wide], { javaScriptEnabled: false });
  for (const path of ['/', '/photos']) {
    await page.goto(path);
    await page.locator('.photo').first().click();
    const { width, height } = await page.locator('.photo:target img').boundingBox();
    expect(width).toBeGreaterThan(320);
    expect(height / width).toBeCloseTo(11_490 / 990, 1);
  }
});
