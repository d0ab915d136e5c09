import { expect } from 'vitest';
import { browserTest, openBrowser, overflowOf } from '../support/browser.ts';
import { openSite } from '../support/site.ts';

const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

const boxesOf = (page, selector) =>
  page
    .locator(selector)
    .filter({ visible: true })
    .evaluateAll((parts) => parts.map((part) => part.getBoundingClientRect().toJSON()));

browserTest.each(['100%', '200%'])(
  'at 320 px and %s text, nothing in the bars collides or leaves the screen',
  async (size) => {
    const site = await openSite();
    const [ada, ben] = await site.members('Ada', 'Ben');
    await ben.does(`/friends/${ada.id}/request`);
    await ben.does(`/users/${ada.id}/messages`, { text: 'Hello' });
    await site.settle();
    const page = await openBrowser(site, ada, { viewport: { width: 320, height: 640 } });
    await page.goto('/settings/data');
    await page.evaluate((fontSize) => Object.assign(document.documentElement.style, { fontSize }), size);

    expect(await boxesOf(page, '.badge')).toHaveLength(3);
    const parts = await boxesOf(page, '.navigation a > *, .brand, .masthead :is(.icon, .badge, .avatar)');
    for (const [index, part] of parts.entries()) {
      expect(part.left).toBeGreaterThanOrEqual(0);
      expect(part.right).toBeLessThanOrEqual(320);
      expect(parts.slice(index + 1).filter((other) => overlap(part, other))).toEqual([]);
    }
    expect(new Set((await boxesOf(page, '.tabs a')).map(({ top }) => top)).size).toBe(1);
    expect(await overflowOf(page)).toBe(0);
  },
);

browserTest('on a phone, photos and events are one tap away, and groups two', async () => {
  const site = await openSite();
  const page = await openBrowser(site, await site.member('Ada'));
  await page.goto('/');
  const tabs = page.getByRole('navigation', { name: 'Main' }).getByRole('link');
  expect(await tabs.allInnerTexts()).toEqual(['Feed', 'Photos', 'Events', 'Messages', 'People']);
  for (const [link, heading] of [
    ['Events', 'Events'],
    ['Photos', 'Photos'],
    ['People', 'Friends'],
    ['Groups', 'Groups'],
    ['Notifications', 'Notifications'],
  ]) {
    await page.getByRole('link', { name: link, exact: true }).click();
    await page.getByRole('heading', { name: heading, level: 1 }).waitFor();
  }
});
