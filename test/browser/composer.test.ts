import { expect } from 'vitest';
import { browserTest, openBrowser, press, sees } from '../support/browser.ts';
import { openSite } from '../support/site.ts';

async function openComposer(options = {}) {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  const page = await openBrowser(site, ada, options);
  await page.goto('/');
  const height = async () => (await page.locator('#composer').boundingBox()).height;
  return { site, ben, page, height, box: page.getByPlaceholder('What’s new') };
}

browserTest('the composer is one line until it is touched, and open while it holds a draft', async () => {
  const { page, box, height } = await openComposer();
  expect(await height()).toBeLessThan(70);
  await box.fill('Half a thought');
  await page.reload();
  await expect.poll(() => box.inputValue()).toBe('Half a thought');
  await press(page, 'Post');
  await page.locator('article').waitFor();
  await box.blur();
  await expect.poll(height).toBeLessThan(70);
});

browserTest('buttons and keys make bold, italic and lists', async () => {
  const { page, box } = await openComposer();
  await box.pressSequentially('Bring ');
  await press(page, 'Bold');
  await page.keyboard.type('all this');
  await press(page, 'Bold');
  await page.keyboard.type(' please');
  await page.keyboard.press('Control+i');
  await page.keyboard.press('Enter');
  await press(page, 'List');
  await page.keyboard.type('hats\ntea\n\nBye');
  expect(await box.inputValue()).toBe('Bring *all this* _please_\n- hats\n- tea\nBye');
  await press(page, 'Post');
  await expect
    .poll(() => page.locator('.post-text :is(strong, em, li)').allTextContents())
    .toEqual(['all this', 'please', 'hats', 'tea']);
});

browserTest.each([true, false])(
  'an announcement is written, confirmed and counted (scripts: %s)',
  async (javaScriptEnabled) => {
    const { site, ben, page, box } = await openComposer({ javaScriptEnabled });
    await box.fill('The gate is *locked*');
    await page.getByLabel('Who may see it').selectOption('members');
    await page.getByText('Announce', { exact: true }).click();
    await page.getByLabel('Make it an announcement').check();
    await press(page, 'Post');
    await sees(page, 'See who has read it');

    const bens = await openBrowser(site, ben, { javaScriptEnabled });
    await bens.goto('/');
    await press(bens, 'I have read this');
    await bens.locator('.announcement-line, .confirm-reading [aria-disabled]').waitFor();
    await page.getByText('See who has read it').click();
    await sees(page, 'Confirmed: 1 person');
  },
);
