import { expect } from 'vitest';
import { browserTest, openBrowser, press, sees } from '../support/browser.ts';
import { PASSWORD } from '../support/fakebook.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const photoFile = {
  name: 'one.jpg',
  mimeType: 'image/jpeg',
  buffer: await samplePhoto({ width: 90, height: 60 }),
};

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

browserTest('a message that was typed over, and then fails, waits, and can be taken back', async () => {
  const { page, box, answer } = await typesOverASend('bye');
  answer('abort');
  await press(page.locator('.waiting'), 'Cancel');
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

const drafted = (box) => expect.poll(() => box.inputValue());

browserTest(
  'a post keeps its words, audience, poll and photo, in its own place, until discarded',
  async () => {
    const site = await openSite();
    const [ada, ben] = await site.friends('Ada', 'Ben');
    const page = await openBrowser(site, ada);
    await page.goto('/');
    const box = page.locator('#composer-text');
    await box.fill('Half a thought');
    await page.getByLabel('Who may see it').selectOption('me');
    await page.locator('#composer [type=file]').setInputFiles(photoFile);
    await page.getByLabel('Describe one.jpg').fill('A wall');
    await page.locator('#composer summary', { hasText: 'Poll' }).click();
    await page.getByLabel('Choices').fill('Tea\nCoffee');
    await page.locator('.navigation').getByRole('link', { name: 'Messages' }).click();
    await sees(page, 'No messages yet');
    await page.goto(`/users/${ben.id}`);
    expect(await box.inputValue()).toBe('');

    await page.goto('/');
    await drafted(box).toBe('Half a thought');
    await drafted(page.getByLabel('Describe one.jpg')).toBe('A wall');
    expect(await page.getByLabel('Who may see it').inputValue()).toBe('me');
    expect(await page.getByLabel('Choices').inputValue()).toBe('Tea\nCoffee');
    await press(page, 'Discard draft');
    await page.reload();
    expect([await box.inputValue(), await page.locator('.attachment').count()]).toEqual(['', 0]);
  },
);

browserTest('comments, replies and messages outlast a reload, and once sent leave every tab', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  await ben.comments(await ben.posts('Picnic'), 'First');
  const conversation = await ben.does(`/users/${ada.id}/messages`, { text: 'Hi' });
  const page = await openBrowser(site, ada);
  await page.goto('/');
  await page.getByPlaceholder('Write a comment').fill('Half a comment');
  await page.getByRole('link', { name: 'Reply' }).click();
  await page.keyboard.type('Half a reply');
  await page.goto('/posts/1');
  await drafted(page.getByPlaceholder('Write a comment')).toBe('Half a comment');
  await drafted(page.getByPlaceholder('Write a reply')).toBe('Half a reply');

  await page.goto(conversation);
  await page.getByPlaceholder('Write a message').fill('Half a message');
  const other = await page.context().newPage();
  await other.goto(conversation);
  await drafted(other.getByPlaceholder('Write a message')).toBe('Half a message');
  await press(other, 'Send');
  await drafted(page.getByPlaceholder('Write a message')).toBe('');
});

browserTest('a draft keeps the message that it answers, and so does a send that waits', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const page = await openBrowser(site, ada, { mayFail: true });
  await page.goto(await ben.does(`/users/${ada.id}/messages`, { text: 'Tea or coffee?' }));
  await page.locator('[data-reply]').dispatchEvent('click');
  await page.keyboard.type('Tea');
  await page.reload();
  await page.locator('#chat-replying').getByText('Tea or coffee?').waitFor();

  await page.context().setOffline(true);
  await press(page, 'Send');
  await sees(page, 'Waiting for a connection');
  await page.locator('#chat-replying').waitFor({ state: 'hidden' });
  await page.context().setOffline(false);
  await page.locator('#message-2 .quote').getByText('Tea or coffee?').waitFor();
});

browserTest.each([
  ['logging out', (page) => page.locator('form[action="/logout"]').evaluate((form) => form.requestSubmit())],
  ['a session that ends elsewhere', (page) => page.request.post('/logout').then(() => page.goto('/'))],
])('%s leaves no draft on the device', async (_, logOut) => {
  const site = await openSite();
  const page = await openBrowser(site, await site.member('Ada'), { mayFail: true });
  await page.goto('/');
  await page.getByPlaceholder('What’s new').fill('A secret');
  const stored = () => page.evaluate(() => JSON.stringify(localStorage));
  expect(await stored()).toContain('A secret');
  await logOut(page);
  await page.locator('.for-visitor').waitFor();
  await expect.poll(stored).toBe('{}');
});
