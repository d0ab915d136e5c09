import { expect } from 'vitest';
import { browserTest, openBrowser, press, sees } from '../support/browser.ts';
import { PASSWORD } from '../support/fakebook.ts';
import { openSite } from '../support/site.ts';

/** Ada has sent "hello there" over a slow link, and typed `next` over it. `answer` settles the first send. */
async function typesOverASend(next) {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  const conversation = await ben.does(`/users/${ada.id}/messages`, { text: 'Hi' });
  const page = await openBrowser(site, ada, { mayFail: true });
  await page.goto(conversation);
  let answer: (how: string) => void;
  const answered = new Promise((resolve) => (answer = resolve));
  await page.route(conversation, async (route) =>
    route.request().method() === 'POST' ? route[await answered]() : route.continue(),
  );
  const box = page.getByPlaceholder('Write a message');
  await box.pressSequentially('hello there\n');
  await box.selectText();
  await page.keyboard.type(next);
  return { page, box, answer };
}

browserTest.each(['see you at eight tomorrow', 'bye', 'hello there again'])(
  '“%s”, typed over a message that is still on its way, arrives whole',
  async (next) => {
    const { page, box, answer } = await typesOverASend(`${next}\n`);
    answer('continue');
    await expect
      .poll(() => page.locator('.message .typed').allTextContents())
      .toEqual(['Hi', 'hello there', next]);
    expect(await box.inputValue()).toBe('');
  },
);

browserTest('a message that was typed over, and then fails, is handed back', async () => {
  const { page, box, answer } = await typesOverASend('bye');
  answer('abort');
  expect(await page.getByLabel('What was not sent').inputValue()).toBe('hello there');
  expect(await box.inputValue()).toBe('bye');
});

browserTest.each([
  ['/', 'What’s new', 'Post'],
  ['/settings/profile', 'About you', 'Save'],
])('a tab left open at %s sends nothing as whoever has logged in since', async (path, label, button) => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  const page = await openBrowser(site, ada, { mayFail: true });
  await page.goto(path);
  await page.getByLabel(label).fill('A note to myself');
  await page.request.post('/login', { form: { email: ben.email, password: PASSWORD } });

  await press(page, button);
  await sees(page, 'Someone else has logged in');
  expect(await page.getByLabel(label).inputValue()).toBe('A note to myself');
  expect((await ben.opens(`/users/${ben.id}`)).words).not.toContain('A note to myself');
});

browserTest('a message that is being written outlasts its conversation', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  const page = await openBrowser(site, ada, { mayFail: true });
  await page.goto(await ben.does(`/users/${ada.id}/messages`, { text: 'Hi' }));
  await page.getByPlaceholder('Write a message').fill('Half a thought');

  await ben.does(`/users/${ada.id}/block`);
  await page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')));
  await sees(page, 'This conversation is no longer here');
  expect(await page.getByPlaceholder('Write a message').inputValue()).toBe('Half a thought');
});

browserTest('a reply that is being written on a comment’s own page outlasts the comment', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const post = await ada.posts('Picnic');
  await ben.comments(post, 'First');
  const comment = `/posts/${post}/comments/${await ben.comments(post, 'Second')}`;
  const page = await openBrowser(site, ada);
  await page.goto(comment);
  await page.getByPlaceholder('Write a reply').fill('Half a reply');

  await ben.does(`${comment}/delete`);
  expect(await page.getByLabel('What was not sent').inputValue()).toBe('Half a reply');
});
