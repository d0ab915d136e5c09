import { expect } from 'vitest';
import { browserTest, openBrowser, press, sees } from '../support/browser.ts';
import { openSite } from '../support/site.ts';

const scrollOf = (page) => page.evaluate(() => scrollY);

browserTest(
  'liking, reacting, commenting, replying and loading more keep the scroll, the focus and a draft',
  async () => {
    const site = await openSite();
    const [ada, ben] = await site.friends('Ada', 'Ben');
    for (let n = 1; n <= 22; n++) await site.fakebook.posts.publish(ben.id, { text: `Post ${n}` });
    for (const text of ['First', 'Second', 'Third']) await ben.comments(15, text);
    await site.settle();
    const page = await openBrowser(site, ada);
    await page.goto('/');
    await page.getByPlaceholder('What’s new').fill('Half a thought');
    const post = page.locator('#post-15');
    await post.getByPlaceholder('Write a comment').fill('Half a comment');
    await post.evaluate((card) => card.scrollIntoView());

    const scroll = await scrollOf(page);
    await post.locator('#post-15-like').press('Enter');
    await post.locator('[data-like-count="1"]').waitFor();
    expect(await page.evaluate(() => document.activeElement.id)).toBe('post-15-like');
    expect(await scrollOf(page)).toBe(scroll);
    await post.getByLabel('React').click();
    await press(post, 'Haha');
    await post.locator('#post-15-like', { hasText: 'Haha' }).waitFor();

    await post.getByRole('link', { name: 'Earlier comments' }).click();
    await post.locator('#comment-1').getByRole('link', { name: 'Reply' }).click();
    await page.keyboard.type('A reply\n');
    await post.locator('#thread-1-replies').getByText('A reply').waitFor();
    await post.getByPlaceholder('Write a comment').press('Enter');
    await expect
      .poll(() => post.locator('.comment .typed').allTextContents())
      .toEqual(['First', 'A reply', 'Second', 'Third', 'Half a comment']);
    expect(await post.getByPlaceholder('Write a comment').inputValue()).toBe('');

    await page.getByRole('link', { name: 'Older posts' }).press('Enter');
    await expect.poll(() => page.evaluate(() => document.activeElement.id)).toBe('post-2');
    expect(await page.locator('article').count()).toBe(22);
    await press(page, 'Post');
    await page.locator('article').first().getByText('Half a thought').waitFor();
    expect(await page.locator('article').count()).toBe(23);
  },
);

browserTest('an update does not take the focus back from where the member has just put it', async () => {
  const site = await openSite();
  const [ada] = await site.members('Ada');
  await ada.posts('Picnic');
  const page = await openBrowser(site, ada);
  await page.goto('/posts/1');
  const focused = await page.evaluate(async () => {
    const next = (type) => new Promise((resolve) => document.addEventListener(type, resolve));
    const like = document.getElementById('post-1-like');
    like.focus();
    like.click();
    await next('turbo:before-stream-render');
    document.querySelector('.send-form textarea').focus();
    await next('updated');
    await new Promise(requestAnimationFrame);
    return document.activeElement.tagName;
  });
  expect(focused).toBe('TEXTAREA');
});

browserTest('an empty post is refused, and the same words posted twice make two posts', async () => {
  const site = await openSite();
  const page = await openBrowser(site, await site.member('Ada'), { mayFail: true });
  await page.goto('/');
  const composer = page.getByPlaceholder('What’s new');
  await composer.click();
  await press(page, 'Post');
  await sees(page, 'Write something first');

  for (const count of [1, 2]) {
    await composer.fill('My news');
    await press(page, 'Post');
    await expect.poll(() => composer.inputValue()).toBe('');
    expect((await site.fakebook.feeds.news(1)).items).toHaveLength(count);
  }
});

browserTest('requests are answered and suggestions dismissed in place', async () => {
  const site = await openSite();
  const [, ada] = await site.friends('Ben', 'Ada', 'Cy');
  await (await site.member('Di')).does(`/friends/${ada.id}/request`);
  const page = await openBrowser(site, ada);
  await page.goto('/friends');
  await press(page, 'Accept');
  await page.locator('[data-standing-of="4"]').getByText('Friends').waitFor();
  await page.locator('#badge-requests').waitFor({ state: 'hidden' });
  await press(page, 'Do not suggest Cy');
  await page.getByText('Cy', { exact: true }).waitFor({ state: 'detached' });
});

browserTest('mentions and searches complete by keyboard, and times are in the reader’s zone', async () => {
  const site = await openSite();
  const [ada, jose] = await site.friends('Ada', 'José García');
  const publishedAt = Date.UTC(2020, 0, 1, 20);
  await site.fakebook.system.loader.posts([
    { authorId: ada.id, text: 'Old news', audience: 'me', publishedAt },
  ]);
  await site.fakebook.rebuild();
  const page = await openBrowser(site, ada, {
    viewport: { width: 1280, height: 800 },
    timezoneId: 'Asia/Tokyo',
  });
  await page.goto('/');
  await sees(page, '2 Jan 2020');

  await page.getByPlaceholder('What’s new').pressSequentially('Hello @jos');
  await page.getByRole('option', { name: 'José García' }).waitFor();
  await page.keyboard.type('\n#fun');
  await page.keyboard.press('Control+Enter');
  expect(await page.getByRole('link', { name: '@José García' }).getAttribute('href')).toBe(
    `/users/${jose.id}`,
  );

  await page.getByRole('searchbox').pressSequentially('old ne');
  await page.getByRole('option', { name: /Old news/ }).waitFor();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await page.waitForURL('/posts/1');
  await sees(page, '2 Jan 2020');
});

browserTest('Enter in a chooser’s “Find a name” does not send the form', async () => {
  const site = await openSite();
  const [ada] = await site.friends('Ada', 'Zoë', ...Array.from({ length: 12 }, (_, n) => `Friend ${n}`));
  const page = await openBrowser(site, ada);
  await page.goto('/messages/new');
  await page.getByLabel('Friend 3').check();
  await page.getByLabel('Find a name').pressSequentially('zoe\n');
  await page.getByLabel('Zoë').check();
  await press(page, 'Start');
  await page.waitForURL('/messages/1');
});
