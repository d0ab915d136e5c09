import { expect } from 'vitest';
import { browserTest, openBrowser, overflowOf, press, sees } from '../support/browser.ts';
import { openSite } from '../support/site.ts';

browserTest('a file becomes a sheet of cards, and nothing else is printed', async () => {
  const site = await openSite();
  const page = await openBrowser(site, await site.member('Ada'));
  await page.goto('/invitations');
  await page.getByRole('link', { name: 'Invite a list' }).click();
  const buffer = Buffer.from('Name;E-mail\nRose Adler;rose@example.org\nGrandpa;\nThe dentist;');
  await page.getByLabel('Or a file').setInputFiles({ name: 'family.csv', mimeType: 'text/csv', buffer });
  await press(page, 'Check the list');
  await page.getByRole('checkbox', { name: 'The dentist' }).uncheck();
  await press(page, 'Make cards to print');
  await sees(page, 'Print 2 cards');
  expect(await overflowOf(page)).toBe(0);
  await page.emulateMedia({ media: 'print' });
  expect(await page.locator('body').innerText()).toBe(await page.locator('.invitation-cards').innerText());
});

browserTest('Share hands the link to the phone, or else copies it', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const page = await openBrowser(site, ada, { permissions: ['clipboard-read'] });
  await page.goto(await ada.does('/invitations', { days: 1, uses: 1 }));
  const link = await page.locator('#link').inputValue();

  await page.evaluate(() => Object.assign(navigator, { share: undefined }));
  await press(page, 'Share');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(link);

  await page.evaluate(() =>
    Object.assign(navigator, { share: async (shared) => Object.assign(window, { shared }) }),
  );
  await press(page, 'Share');
  expect(await page.evaluate('shared')).toEqual({ text: 'Join Fakebook', url: link });
});
