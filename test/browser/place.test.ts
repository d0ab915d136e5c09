import { expect } from 'vitest';
import { browserTest, openBrowser, press, sees } from '../support/browser.ts';
import { openSite } from '../support/site.ts';

/** Ada has loaded older posts twice, and is looking at her third. */
async function farDownTheFeed() {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  for (let n = 1; n <= 50; n++) await site.fakebook.posts.publish(ada.id, { text: `Post ${n}` });
  await site.settle();
  const page = await openBrowser(site, ada, { mayFail: true });
  await page.goto('/');
  for (const id of [30, 10]) {
    await page.getByRole('link', { name: 'Older posts' }).click();
    await page.locator(`#post-${id}`).waitFor();
  }
  const post = page.locator('#post-6');
  await post.evaluate((card) => scrollBy(0, card.getBoundingClientRect().top - 90));
  const isInPlace = async () => {
    await page.locator('#post-50').waitFor();
    await expect.poll(async () => Math.abs((await post.boundingBox()).y - 90)).toBeLessThan(2);
  };
  return { site, ben, page, post, isInPlace };
}

const tab = (page, path) => page.locator(`.navigation a[href="${path}"]`).click();

browserTest('Back keeps the loaded pages and the place, and shows what has changed', async () => {
  const { page, post, isInPlace } = await farDownTheFeed();
  await post.locator('.meta a').first().click();
  await page.waitForURL('/posts/6');
  await page.locator('#post-50').waitFor({ state: 'detached' });
  await page.getByPlaceholder('Write a comment').pressSequentially('Still true\n');
  await page.locator('.comment', { hasText: 'Still true' }).waitFor();
  await page.goBack();
  await isInPlace();
  expect(await page.locator('article').count()).toBe(50);
  expect(await post.innerText()).toContain('Still true');

  await page.goto('/messages');
  await page.goBack();
  await isInPlace();
});

browserTest('a tab opens where it was left, new posts or not, and a second tap goes to its top', async () => {
  const { site, ben, page, isInPlace } = await farDownTheFeed();
  await tab(page, '/messages');
  await sees(page, 'No messages yet');
  for (let n = 1; n <= 20; n++) await site.fakebook.posts.publish(ben.id, { text: 'News' });
  await site.settle();
  await tab(page, '/');
  await isInPlace();

  await tab(page, '/');
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(0);
});

browserTest('deleting a post keeps the place, and Undo brings it back with its draft', async () => {
  const { page, isInPlace } = await farDownTheFeed();
  const next = page.locator('#post-5');
  await next.getByPlaceholder('Write a comment').fill('Half a comment');
  await next.getByLabel('More about this post').click();
  await press(next, 'Delete');
  await sees(page, 'Moved to trash');
  await isInPlace();
  await press(page, 'Undo');
  await expect.poll(() => next.getByPlaceholder('Write a comment').inputValue()).toBe('Half a comment');
  await isInPlace();
});
