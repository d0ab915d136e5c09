import { expect } from 'vitest';
import { browserTest, openBrowser, press, sees } from '../support/browser.ts';
import { PASSWORD } from '../support/fakebook.ts';
import { openSiteWithProvider } from '../support/provider.ts';

const follow = (page, name) => page.getByRole('link', { name }).first().click();

async function logInThere(page, subject) {
  await page.getByLabel('Who').fill(subject);
  await press(page, 'Go on');
}

browserTest('a newcomer joins through the provider, and logs in again there to set a password', async () => {
  const site = await openSiteWithProvider();
  await site.member('Ada');
  const page = await openBrowser(site, undefined, { mayFail: true });
  await page.goto('/settings/security');
  await follow(page, 'Log in with Club ID');
  const callback = page.waitForRequest('**/login/oidc/callback?*');
  await logInThere(page, 'ludwig');
  await sees(page, 'Add an e-mail address');

  await page.goto((await callback).url());
  await sees(page, 'was already used');

  const { redis, keys } = site.fakebook.system.store;
  const [session] = await site.fakebook.accounts.sessions.list(2);
  await redis.hset(keys.session(session.id), 'confirmedAt', 0);
  await follow(page, 'Back to Security');
  await page.getByText('Set a password').click();
  await follow(page, 'Confirm with Club ID');
  await logInThere(page, 'ludwig');
  await sees(page, 'That is confirmed.');
  await page.getByText('Set a password').click();
  await page.fill('#newPassword', 'three quiet herons');
  await press(page, 'Set password');
  await sees(page, 'Your password is changed');
});

browserTest.each([true, false])(
  'a member links the accounts, with scripts: %s',
  async (javaScriptEnabled) => {
    const site = await openSiteWithProvider();
    const page = await openBrowser(site, await site.member('Ada'), { javaScriptEnabled, mayFail: true });
    await page.goto('/settings/security');
    await page.locator('summary', { hasText: 'Link your Club ID account' }).click();
    await page.fill('#link-password', PASSWORD);
    await page.keyboard.press('Enter');
    await logInThere(page, 'grace');
    await sees(page, 'The accounts are linked.');

    await page.context().clearCookies({ name: 'token' });
    await page.goto('/login?next=/settings/security');
    await follow(page, 'Log in with Club ID');
    await sees(page, 'member1@example.com');

    site.stopProvider();
    await page.context().clearCookies();
    expect((await page.goto('/login/oidc')).status()).toBe(503);
    await sees(page, 'Club ID is not answering.');
  },
);
