import AxeBuilder from '@axe-core/playwright';
import { expect } from 'vitest';
import { browserTest, openBrowser, overflowOf, press, sees } from '../support/browser.ts';
import { openSite } from '../support/site.ts';

async function openChat(texts) {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  for (const text of texts) await site.fakebook.messages.sendTo(ada.id, ben.id, { text });
  return { site, ada, ben };
}

async function choose(page, number, name) {
  const message = page.locator(`#message-${number}`);
  await message.locator('summary').click();
  await message.getByRole('link', { name, exact: true }).or(message.getByRole('button', { name })).click();
}

const box = (page) => page.getByPlaceholder('Write a message');

browserTest('a reply, a reaction, an edit and a deletion all reach the other’s page', async () => {
  const { site, ada, ben } = await openChat(['Tea at four?']);
  const [adas, bens] = [await openBrowser(site, ada), await openBrowser(site, ben)];
  await Promise.all([adas.goto('/messages/1'), bens.goto('/messages/1')]);

  await choose(bens, 1, 'Reply');
  await bens.keyboard.type('Yes');
  await bens.reload();
  await bens.locator('#chat-replying', { hasText: 'Tea at four?' }).waitFor();
  await press(bens, 'Send');
  await adas.locator('#message-2 .quote', { hasText: 'Tea at four?' }).waitFor();
  await bens.locator('#chat-replying').waitFor({ state: 'hidden' });

  await choose(bens, 1, 'Love');
  await adas.locator('.message-reactions', { hasText: '❤️' }).waitFor();
  await bens.locator('.message-reactions').waitFor();
  await choose(bens, 1, 'Love');
  await adas.locator('.message-reactions').waitFor({ state: 'detached' });

  await box(adas).fill('Half typed');
  await choose(adas, 1, 'Edit');
  await adas.locator('#edit-text:focus').waitFor();
  await adas.keyboard.type(' Or five.\n');
  await bens.locator('#message-2 .quote', { hasText: 'Tea at four? Or five.' }).waitFor();
  await sees(bens, 'Edited');

  await choose(bens, 1, 'Reply');
  await choose(adas, 1, 'Delete');
  await press(adas, 'Delete for everyone');
  await sees(bens, 'This message was deleted.');
  for (const page of [adas, bens]) await expect.poll(() => page.content()).not.toContain('Tea at four');
  expect(await box(adas).inputValue()).toBe('Half typed');
});

browserTest('a long press opens a message’s menu, which fits a small screen with large text', async () => {
  const { site, ben } = await openChat(['Tea?']);
  const page = await openBrowser(site, ben, {
    hasTouch: true,
    isMobile: true,
    viewport: { width: 320, height: 700 },
  });
  await page.goto('/messages/1');
  await page.evaluate(() => document.documentElement.style.setProperty('font-size', '200%'));
  const { x, y } = await page.locator('.bubble').boundingBox();
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Input.dispatchTouchEvent', {
    type: 'touchStart',
    touchPoints: [{ x: x + 9, y: y + 9 }],
  });
  await page.locator('.message-menu[open]').waitFor();
  await devtools.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });

  expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([]);
  expect(await overflowOf(page)).toBe(0);
  await page.getByRole('button', { name: 'Hooray' }).tap();
  await page.locator('.message-reactions', { hasText: '🎉' }).waitFor();
});

browserTest(
  'a quote opens at its old message, which stays live, and the way back to the end has no gap',
  async () => {
    const { site, ada, ben } = await openChat(Array.from({ length: 90 }, (_, index) => `${index + 1}`));
    const { messages } = site.fakebook;
    await messages.send(ada.id, 1, { text: '91', replyTo: 5 });
    const page = await openBrowser(site, ben);
    await page.goto('/messages/1');
    await page.locator('a.quote').click();
    await page.locator('#message-5.found').waitFor();
    const log = await page.getByRole('log').boundingBox();
    await expect
      .poll(async () => (await page.locator('.found').boundingBox()).y - log.y)
      .toSatisfy((y) => y > 0 && y < log.height);

    await messages.send(ada.id, 1, { text: '92' });
    await messages.like(ada.id, 1, 5);
    await page.locator('#message-5 .message-reactions').waitFor();
    expect((await messages.inbox.summary(ben.id, 1)).unread).toBe(1);
    for (const number of [25, 65]) {
      await page.getByRole('link', { name: 'Newer messages' }).click();
      await page.locator(`#message-${number}`).waitFor();
    }
    await messages.send(ada.id, 1, { text: '93' });
    await expect
      .poll(() => page.locator('.bubble').allTextContents())
      .toEqual(Array.from({ length: 93 }, (_, index) => `${index + 1}`));

    await page.goto('/messages/1?at=5');
    await box(page).pressSequentially('94\n');
    await page.locator('#message-94').waitFor();
    expect(await page.locator('.newer').count()).toBe(0);
  },
);

browserTest('without scripts, a message can be answered, reacted to, edited and deleted', async () => {
  const { site, ada } = await openChat(['Tea?']);
  const page = await openBrowser(site, ada, { javaScriptEnabled: false });
  await page.goto('/messages/1');
  await choose(page, 1, 'Reply');
  await box(page).fill('Anyone?');
  await press(page, 'Send');
  await choose(page, 2, 'Haha');
  await page.locator('#message-2 .message-reactions').waitFor();
  await choose(page, 1, 'Edit');
  await page.getByLabel('Edit your message').fill('Coffee?');
  await press(page, 'Save');
  await page.locator('#message-2 .quote', { hasText: 'Coffee?' }).waitFor();
  await choose(page, 1, 'Delete');
  await press(page, 'Delete for everyone');
  await sees(page, 'You deleted this message.');
});
