import AxeBuilder from '@axe-core/playwright';
import { expect } from 'vitest';
import { browserTest, openBrowser, overflowOf, press, sees } from '../support/browser.ts';
import { openSite } from '../support/site.ts';

browserTest('deleting a post keeps the place, and can be undone there or from the trash', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  for (let number = 1; number <= 12; number++) await ada.posts(`Day ${number}`);
  await ben.comments(6, 'Lovely');
  await site.settle();
  // The page asks for the card again when it hears of the deletion, and is told that it has gone.
  const page = await openBrowser(site, ada, { mayFail: true, viewport: { width: 320, height: 700 } });
  await page.goto('/');
  const card = page.locator('#post-6');

  async function expectAccessible() {
    expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([]);
    expect(await overflowOf(page)).toBeLessThanOrEqual(0);
  }

  async function deleteCard() {
    await card.getByLabel('More about this post').click();
    const top = (await card.boundingBox()).y;
    await press(card, 'Delete');
    await sees(card, 'Moved to trash');
    await site.settle();
    expect((await card.boundingBox()).y).toBeCloseTo(top, -1);
  }

  await deleteCard();
  expect((await ben.opens('/posts/6')).status).toBe(404);
  await page.keyboard.press('Enter');
  await sees(card, 'Lovely');

  await deleteCard();
  await expectAccessible();
  await card.getByRole('link', { name: 'Moved to trash' }).click();
  await sees(page, '30 days left');
  await expectAccessible();
  await press(page, 'Restore');
  await page.waitForURL('/posts/6');
  expect((await ben.opens('/posts/6')).words).toContain('Lovely');
});
