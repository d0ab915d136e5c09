import { expect } from 'vitest';
import { browserTest, openBrowser, press, sees } from '../support/browser.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const buffer = await samplePhoto({ width: 900, height: 600 });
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
    await page
      .getByLabel('Photos')
      .setInputFiles([file('one.jpg'), file('notes.jpg', Buffer.from('just words'))]);
    await hand(text, 'paste', 'two.jpg');
    await hand(text, 'drop', 'three.jpg');
    await page.getByLabel('Describe two.jpg').fill('The second');
    await press(page, 'Post');
    await sees(page, '“notes.jpg” is not a photo');

    await press(page, 'Remove notes.jpg');
    await Promise.all([page.getByRole('progressbar').waitFor(), press(page, 'Post')]);
    await page.getByRole('link', { name: 'The second' }).press('Enter');
    expect(await page.locator('.attachment').count()).toBe(0);
    await sees(page, '2 of 3');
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
