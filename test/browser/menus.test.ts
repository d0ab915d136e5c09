import { expect } from 'vitest';
import { browserTest, openBrowser, press, sees } from '../support/browser.ts';
import { openSite } from '../support/site.ts';

async function openChat(text, options = {}) {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  await site.fakebook.messages.sendTo(ada.id, ben.id, { text });
  const page = await openBrowser(site, ben, options);
  await page.goto('/messages/1');
  await page.locator('.message-menu summary').click();
  return page;
}

browserTest('a message is copied from its menu, on a phone too', async () => {
  const text = 'The gate code:\n4711';
  const page = await openChat(text, { hasTouch: true, isMobile: true, permissions: ['clipboard-read'] });
  await press(page, 'Copy');
  await sees(page, 'Copied');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(text);
  expect(await page.locator('.message-menu[open]').count()).toBe(0);
});

browserTest('a message sent while a reply is on its way has no quote', async () => {
  const page = await openChat('Tea?');
  let release = () => {};
  const held = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route('**/messages/1', (route) => held.then(() => route.continue()));
  await page.getByRole('link', { name: 'Reply' }).click();
  await page.keyboard.type('Yes\nAnd cake\n');
  release();
  await page.locator('#message-3', { hasText: 'And cake' }).waitFor();
  expect(await page.locator('#message-2 .quote').count()).toBe(1);
  expect(await page.locator('#message-3 .quote').count()).toBe(0);
});

browserTest('a post’s menu opens clear of the tab bar', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  for (const text of ['One', 'Two', 'Three']) await ada.posts(text);
  const page = await openBrowser(site, ada, { viewport: { width: 390, height: 600 } });
  await page.goto('/');
  await page.locator('article', { hasText: 'Two' }).locator('.menu summary').first().click();
  const bar = await page.locator('.navigation').boundingBox();
  await expect
    .poll(() => page.locator('[open] > .menu-items').evaluate((menu) => menu.getBoundingClientRect().bottom))
    .toBeLessThanOrEqual(bar.y);
});
