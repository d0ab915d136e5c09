import { expect } from 'vitest';
import { browserTest, openBrowser, sees } from '../support/browser.ts';
import { openSite } from '../support/site.ts';

browserTest('the Enter with which Safari ends a composition neither sends nor picks', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  await ben.posts('Picnic');
  await site.settle();
  const page = await openBrowser(site, ada);
  await page.goto('/');
  const box = page.getByPlaceholder('Write a comment');
  const isTaken = (keyCode) =>
    box.evaluate(
      (field, keyCode) =>
        !field.dispatchEvent(
          new KeyboardEvent('keydown', { key: 'Enter', keyCode, bubbles: true, cancelable: true }),
        ),
      keyCode,
    );
  await box.fill('にほん');
  expect(await isTaken(229)).toBe(false);
  await box.fill('@B');
  await page.getByRole('option', { name: 'Ben' }).waitFor();
  expect(await isTaken(229)).toBe(false);
  expect(await isTaken(13)).toBe(true);
  expect(await box.inputValue()).toBe('@Ben ');
});

browserTest(
  'a menu stays open when Safari focuses what is around it, and no tabindex is left behind',
  async () => {
    const site = await openSite();
    const [ada, ben] = await site.friends('Ada', 'Ben');
    await ben.posts('Picnic');
    await site.settle();
    const page = await openBrowser(site, ada);
    await page.goto('/');
    const menu = page.locator('article details.menu').first();
    for (const leave of [
      () => page.keyboard.press('Tab'),
      () => page.locator('.post-text').first().click(),
    ]) {
      await ben.posts('News');
      await page.getByRole('link', { name: '1 new post' }).click();
      await page.locator('main:focus').waitFor();
      await leave();
      expect(await page.locator('[tabindex="-1"]').count()).toBe(0);
    }

    await menu.locator('summary').click();
    await page.locator('main').evaluate((main) => Object.assign(main, { tabIndex: 0 }).focus());
    expect(await menu.getAttribute('open')).toBe('');
    await page.getByPlaceholder('What’s new').focus();
    expect(await menu.getAttribute('open')).toBeNull();
  },
);

browserTest('each line runs the way of its own words, whatever link, mention or tag opens it', async () => {
  const site = await openSite();
  const [ada] = await site.friends('Ada', 'Ben', 'שרה');
  const lines = {
    'https://example.org/a/ שלום לכולם!': 'right',
    '@Ben مرحبا!': 'right',
    '@Nobody Known שלום!': 'right',
    '#news שלום!': 'right',
    '#שלום': 'right',
    '@שרה hello!': 'left',
    'Hello שלום': 'left',
  };
  await ada.posts(Object.keys(lines).join('\n'));
  await site.settle();
  const page = await openBrowser(site, ada);
  await page.goto('/');
  await sees(page, 'Nobody Known');
  const sides = await page.locator('.post-text').evaluate((text) => {
    const range = new Range();
    range.selectNodeContents(text);
    const { left, top } = text.getBoundingClientRect();
    const height = Number.parseFloat(getComputedStyle(text).lineHeight);
    const sides = [];
    for (const box of range.getClientRects()) {
      const line = Math.floor((box.top + box.height / 2 - top) / height);
      sides[line] = box.left - left < 1 ? 'left' : (sides[line] ?? 'right');
    }
    return sides;
  });
  expect(sides).toEqual(Object.values(lines));
});

browserTest('a refresh that keeps failing waits longer each time, then stops and says so', async () => {
  const site = await openSite();
  const page = await openBrowser(site, await site.member('Ada'));
  // The module as it is written: the bundle exports nothing.
  await page.route('/public/js/*', (route) =>
    route.fulfill({ path: `.${new URL(route.request().url()).pathname}` }),
  );
  await page.goto('/');
  const waits: number[] = await page.evaluate(`(async () => {
    const { refresh } = await import('/public/js/updates.js');
    const [waits, later] = [[], setTimeout];
    window.setTimeout = (run, wait) => (run.name === 'end' ? waits.push(wait) && later(run) : later(run, wait));
    await refresh('failing', () => 503);
    return waits;
  })()`);
  expect(waits).toHaveLength(7);
  expect(waits[0]).toBeLessThanOrEqual(3000);
  expect(waits[6]).toBeGreaterThanOrEqual(30_000);
  await sees(page, 'may be out of date');
});
