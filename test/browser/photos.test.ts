import { expect } from 'vitest';
import { browserTest, openBrowser, press, sees } from '../support/browser.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const buffer = await samplePhoto({ width: 900, height: 600 });
const damaged = buffer.subarray(0, 40);
const file = (name, bytes = buffer) => ({ name, mimeType: 'image/jpeg', buffer: bytes });

const hand = (target, how, name) =>
  target.evaluate(
    (element, [how, name, bytes]) => {
      const data = new DataTransfer();
      data.items.add(new File([new Uint8Array(bytes)], name));
      const init = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data };
      element.dispatchEvent(how === 'paste' ? new ClipboardEvent(how, init) : new DragEvent(how, init));
    },
    [how, name, [...buffer]],
  );

browserTest(
  'photos are picked, pasted, dropped, described and sent, then viewed by key and by swipe',
  async () => {
    const site = await openSite();
    const page = await openBrowser(site, await site.member('Ada'), { mayFail: true, hasTouch: true });
    await page.goto('/');
    const text = page.getByPlaceholder('What’s new');
    await text.fill('Our day');
    await page.getByLabel('Photos').setInputFiles([file('one.jpg'), file('cut.jpg', damaged)]);
    await hand(text, 'paste', 'two.jpg');
    await hand(text, 'drop', 'three.jpg');
    await page.getByLabel('Describe two.jpg').fill('The second');
    await press(page, 'Post');
    await sees(page, '“cut.jpg” is damaged');

    await press(page, 'Remove cut.jpg');
    await Promise.all([
      page.getByRole('progressbar', { name: 'Sending', exact: true }).waitFor(),
      press(page, 'Post'),
    ]);
    await page.getByRole('link', { name: 'The second' }).press('Enter');
    expect(await page.locator('.attachment').count()).toBe(0);
    await sees(page, '2 of 3');
    await sees(page.getByRole('dialog'), 'The second');
    await page.keyboard.press('ArrowRight');
    await sees(page, '3 of 3');
    const touch = await page.context().newCDPSession(page);
    await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x: 70, y: 300 }] });
    for (let x = 90; x < 370; x += 20)
      await touch.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [{ x, y: 300 }] });
    await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await sees(page, '2 of 3');
    await page.keyboard.press('Escape');
    expect(await page.evaluate(() => document.activeElement.querySelector('img').alt)).toBe('The second');

    const box = await page.locator('.photo img').nth(1).boundingBox();
    expect(Math.round(box.width)).toBe(Math.round(box.height));
  },
);

browserTest.each([true, false])(
  'a profile picture and a post’s photo are set with scripts enabled: %s',
  async (javaScriptEnabled) => {
    const site = await openSite();
    const page = await openBrowser(site, await site.member('Ada'), { javaScriptEnabled });
    await page.goto('/settings/profile');
    await page.getByLabel('Profile picture').setInputFiles(file('me.jpg'));
    await press(page.locator('form[action="/settings/picture"]'), 'Use this photo');
    await page.locator('img.avatar.large').waitFor();

    await page.getByLabel('Photos').setInputFiles(file('us.jpg'));
    await page.getByLabel(/^Describe/).fill('Us');
    await press(page, 'Post');
    const { width, height } = await page.getByRole('img', { name: 'Us', exact: true }).boundingBox();
    expect(width / height).toBeCloseTo(1.5, 1);
  },
);

/** Holds back the page's forms until the returned function is called. */
async function holdSends(page) {
  let release = () => {};
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(/\/(posts|messages\/1)$/, async (route) => {
    if (route.request().method() === 'POST') await released;
    await route.continue();
  });
  return release;
}

browserTest('sends go on after their page is left, and never land on another page', async () => {
  const site = await openSite();
  const [ada, ben, cy] = await site.friends('Ada', 'Ben', 'Cy');
  for (const other of [ben, cy]) await ada.does(`/users/${other.id}/messages`, { text: 'Hello' });
  const page = await openBrowser(site, ada);
  await page.goto('/messages/1');
  const release = await holdSends(page);
  await page.getByLabel('Photos').setInputFiles(file('one.jpg'));
  await press(page, 'Send');
  await page.getByPlaceholder('Write a message').pressSequentially('For Ben\n');
  await page.getByLabel('All messages').click();
  await page.getByRole('link', { name: /Cy/ }).click();
  await page.waitForURL('/messages/2');
  release();

  const sent = async () =>
    (await site.fakebook.messages.inbox.get(ben.id, 1)).messages.map(
      ({ text, photos }) => photos?.length ?? text,
    );
  await expect.poll(sent).toEqual(['Hello', 1, 'For Ben']);
  expect(await page.locator('.chat').innerText()).not.toContain('Ben');
});

browserTest('a post that is refused after its page was left comes back with its text', async () => {
  const site = await openSite();
  const page = await openBrowser(site, await site.member('Ada'), { mayFail: true });
  await page.goto('/');
  const release = await holdSends(page);
  await page.getByPlaceholder('What’s new').fill('My words');
  await page.getByLabel('Photos').setInputFiles(file('cut.jpg', damaged));
  await press(page, 'Post');
  await page.getByRole('link', { name: 'Messages' }).click();
  await sees(page, 'No messages yet');
  release();
  expect(await page.getByLabel('What was not sent').inputValue()).toBe('My words');
});

browserTest('Back closes the viewer, and leaves the page as it was', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  await ada.uploads('/posts', [['a.jpg', buffer]]);
  const page = await openBrowser(site, ada);
  await page.goto('/');
  await page.getByPlaceholder('What’s new').fill('A draft');
  const body = await page.locator('body').elementHandle();
  await page.locator('.photo').click();
  await page.getByRole('dialog').waitFor();
  await page.evaluate(() => history.back());
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await page.waitForLoadState();
  expect(await page.getByPlaceholder('What’s new').inputValue()).toBe('A draft');
  expect(await body.evaluate(({ isConnected }) => isConnected)).toBe(true);
});
