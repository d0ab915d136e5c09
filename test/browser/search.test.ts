import { expect } from 'vitest';
import { browserTest, openBrowser, overflowOf, press } from '../support/browser.ts';
import { importConversation } from '../support/imported.ts';
import { openSite } from '../support/site.ts';

const chatter = (count) => Array.from({ length: count }, (_, n) => `Chatter ${n}`);

browserTest.for([true, false])(
  'a result opens at the match, however old (scripts: %s)',
  async (javaScriptEnabled) => {
    const site = await openSite();
    const { comments, messages } = site.fakebook;
    const [ada, ben] = await site.friends('Ada', 'Ben');
    const post = await ada.posts('Recipes');
    const parentId = await ada.comments(post, 'Who has one?');
    for (const text of [...chatter(25), 'Quince in a reply', ...chatter(25)])
      await comments.add(ben.id, post, { text, parentId });
    for (const text of [...chatter(50), 'Quince in a message', ...chatter(50)])
      await messages.sendTo(ben.id, ada.id, { text });
    await importConversation(site.fakebook, ada.id, [...chatter(60), 'Quince in an import', ...chatter(60)]);

    const page = await openBrowser(site, ada, { javaScriptEnabled, viewport: { width: 320, height: 640 } });
    for (const text of ['Quince in a reply', 'Quince in a message', 'Quince in an import']) {
      await page.goto('/search?q=quince');
      await page.getByRole('link', { name: text }).click();
      const match = page.locator('.bubble', { hasText: text });
      await expect
        .poll(async () => (await match.boundingBox()).y, { message: text })
        .toSatisfy((y) => y > 0 && y < 600);
    }

    await page.goto('/search?q=quince');
    await page.getByText('Filter by person').click();
    await page.getByLabel('Last day').fill('2016-01-01');
    await press(page, 'Show results');
    await expect.poll(() => page.locator('.snippet').allTextContents()).toEqual(['Quince in an import']);
    expect(await overflowOf(page)).toBe(0);
  },
);
