import { expect } from 'vitest';
import { addAuthenticator, browserTest, openBrowser, press, sees } from '../support/browser.ts';
import { PASSWORD } from '../support/fakebook.ts';
import { openSite } from '../support/site.ts';

browserTest('a member adds a passkey and logs in with it, until they remove it', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const url = site.url.replace('127.0.0.1', 'localhost');
  const page = await openBrowser({ url }, ada, { mayFail: true });
  await addAuthenticator(page);

  async function logInWithPasskey() {
    await page.context().clearCookies();
    await page.goto('/settings/security');
    await press(page, 'Use a passkey');
  }

  await page.goto('/settings/security');
  await page.getByText('Add a passkey').click();
  await page.getByLabel('A name for it').fill('My phone');
  await page.fill('#new-passkey-password', 'a guess');
  await press(page, 'Make the passkey');
  await sees(page, 'That is not your password.');
  await page.fill('#new-passkey-password', PASSWORD);
  await page.keyboard.press('Enter');
  await sees(page, 'Your passkey is added.');

  const sent = page.waitForRequest('**/login/passkey');
  await logInWithPasskey();
  await sees(page, 'Remove this passkey');
  expect((await site.visitor().sends('/login/passkey', (await sent).postData())).status).toBe(422);

  await page.getByText('Remove this passkey').click();
  await page.fill('#passkey-0-password', PASSWORD);
  await press(page, 'Remove');
  await sees(page, 'That passkey is removed.');
  await logInWithPasskey();
  await sees(page, 'That passkey was not accepted.');
});

browserTest('a passkey is not made from a page that another member left open', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  const url = site.url.replace('127.0.0.1', 'localhost');
  const page = await openBrowser({ url }, ada, { mayFail: true });
  await page.goto('/settings/security');
  await page.getByText('Add a passkey').click();
  await page.fill('#new-passkey-password', PASSWORD);
  await page.context().addCookies([{ name: 'token', value: /token=([^;]+)/.exec(ben.cookie)[1], url }]);
  await press(page, 'Make the passkey');
  await sees(page, 'Someone else has logged in');
});
