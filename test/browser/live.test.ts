import { expect, onTestFinished } from 'vitest';
import { browserTest, openBrowser, press, sees } from '../support/browser.ts';
import { startRedis } from '../support/redis.ts';
import { openSite } from '../support/site.ts';

const messagesOn = (page) => page.locator('.message .typed').allTextContents();

browserTest('two members chat live, with typing, seen marks, badges and the tab’s title', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  const [adas, bens] = [await openBrowser(site, ada), await openBrowser(site, ben)];
  await bens.goto('/messages');
  await adas.goto(`/users/${ben.id}/messages`);
  await adas.getByPlaceholder('Write a message').fill('Hello');
  await press(adas, 'Send');
  await adas.waitForURL('/messages/1');

  await expect.poll(() => bens.title()).toBe('(1) Messages · Fakebook');
  await bens.locator('#badge-messages', { hasText: '1' }).waitFor();
  await bens.getByRole('link', { name: /Hello/ }).click();
  await sees(adas, 'Seen');
  await bens.getByPlaceholder('Write a message').pressSequentially('Hi');
  await sees(adas, 'Ben is typing');

  await bens.keyboard.type('\n');
  await sees(adas, /^Hi$/);
  for (const text of ['One', 'One', 'Two']) await bens.keyboard.type(`${text}\n`);
  for (const page of [adas, bens])
    await expect.poll(() => messagesOn(page)).toEqual(['Hello', 'Hi', 'One', 'One', 'Two']);
  await expect.poll(() => adas.title()).toBe('Ben · Fakebook');
});

browserTest('likes and comments appear on a post in view, and new posts wait to be asked for', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const post = await ben.posts('Picnic');
  await site.settle();
  const [adas, bens] = [await openBrowser(site, ada), await openBrowser(site, ben)];
  await Promise.all([adas.goto('/'), bens.goto('/')]);
  await adas.getByPlaceholder('Write a comment').pressSequentially('Half');

  await press(bens, 'Like');
  await bens.getByPlaceholder('Write a comment').pressSequentially('Bring a rug\n');
  await sees(adas, 'Bring a rug');
  await adas.locator('[data-like-count="1"]').waitFor();
  await adas.keyboard.type(' typed');
  expect(await adas.getByPlaceholder('Write a comment').inputValue()).toBe('Half typed');

  const place = await adas.locator('article').boundingBox();
  for (const text of ['A', 'B', 'C']) await ben.posts(text);
  await sees(adas, '3 new posts');
  expect(await adas.locator('article').boundingBox()).toEqual(place);
  await adas.getByRole('link', { name: '3 new posts' }).click();
  await expect.poll(() => adas.locator('.post-text').allTextContents()).toEqual(['C', 'B', 'A', 'Picnic']);
  await bens.close();

  adas.context().removeAllListeners('console');
  await ben.does(`/posts/${post}/delete`);
  await sees(adas, 'This post is no longer here');
  expect(await adas.locator('.card.stack textarea').inputValue()).toBe('Half typed');
});

browserTest.each([
  ['a shared worker', ''],
  ['no shared worker', 'delete window.SharedWorker'],
])('with %s, nothing is missed or doubled over a lost connection and a Redis restart', async (_, script) => {
  const redis = await startRedis();
  onTestFinished(() => redis.remove());
  const site = await openSite({}, { redisUrl: redis.url });
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const post = await ada.posts('Picnic');
  const say = (text) => site.fakebook.messages.sendTo(ben.id, ada.id, { text });
  await say('One');
  const chat = await openBrowser(site, ada, { mayFail: true });
  await chat.context().addInitScript(script);
  const feed = await chat.context().newPage();
  await Promise.all([chat.goto('/messages/1'), feed.goto('/')]);
  await expect.poll(() => site.fakebook.notifications.live.count).toBeGreaterThan(0);

  const { port } = site.server.address();
  site.server.close();
  site.server.closeAllConnections();
  await say('Two');
  await site.fakebook.comments.add(ben.id, post, { text: 'While you were away' });
  await site.settle();
  site.server.listen(port, '127.0.0.1');
  await sees(feed, 'While you were away');

  await redis.stop();
  await redis.start();
  await expect.poll(() => site.fakebook.ping().then(() => 'up')).toBe('up');
  await say('Three');
  await expect.poll(() => messagesOn(chat)).toEqual(['One', 'Two', 'Three']);
});

browserTest('ten tabs share one stream, and all stay live', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  const tabs = [await openBrowser(site, ada)];
  while (tabs.length < 10) tabs.push(await tabs[0].context().newPage());
  for (const tab of tabs) await tab.goto('/');
  await ben.does(`/users/${ada.id}/messages`, { text: 'Hello' });
  for (const tab of tabs) await expect.poll(() => tab.title()).toBe('(1) Fakebook');
  await expect.poll(() => site.fakebook.notifications.live.count).toBe(1);
});
