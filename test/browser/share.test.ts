import { expect } from 'vitest';
import { browserTest, openBrowser, press, sees } from '../support/browser.ts';
import { openSite } from '../support/site.ts';

async function openPostMenu(options) {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const post = await ada.posts('Picnic on Sunday');
  const page = await openBrowser(site, ada, options);
  await page.goto('/');
  await page.getByLabel('More about this post').click();
  return { site, ada, ben, post, page };
}

browserTest(
  'a post’s link is copied from its menu, and shows live as a preview where it is pasted',
  async () => {
    const { site, ada, ben, post, page } = await openPostMenu({
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    await page.getByRole('link', { name: 'Copy link' }).click();
    await sees(page, 'Copied');
    const link = await page.evaluate(() => navigator.clipboard.readText());
    expect(link).toBe(`${site.url}/posts/${post}`);

    const conversation = await ben.does(`/users/${ada.id}/messages`, { text: 'Any plans?' });
    await page.goto(conversation);
    await page.getByPlaceholder('Write a message').fill(link);
    await press(page, 'Send');
    await page.getByRole('link', { name: 'Picnic on Sunday' }).click();
    await page.waitForURL(link);
  },
);

browserTest('without scripts, a post is sent to a friend with a note', async () => {
  const { page } = await openPostMenu({ javaScriptEnabled: false });
  await page.getByRole('link', { name: 'Send in a message' }).click();
  await page.getByRole('radio', { name: 'Ben' }).check();
  await page.getByLabel('A note').fill('Coming?');
  await press(page, 'Send');
  await page.waitForURL(/messages/);
  expect(await page.innerText('.message')).toMatch(/Coming\?.*Picnic on Sunday/s);
});
