import { expect } from 'vitest';
import { addAuthenticator, browserTest, openBrowser, press, sees } from '../support/browser.ts';
import { PASSWORD } from '../support/fakebook.ts';
import { openSite } from '../support/site.ts';

async function openInvitation(host: string, options = {}) {
  const site = await openSite();
  const ada = await site.member('Ada');
  const code = await site.fakebook.admin.invitations.create(ada.id, { days: 1, uses: 1 });
  const page = await openBrowser({ url: site.url.replace('127.0.0.1', host) }, undefined, {
    mayFail: true,
    ...options,
  });
  await page.goto(`/join/${code}`);
  return { site, page };
}

browserTest('a newcomer is offered a login name, and can see the password that they type', async () => {
  const { page } = await openInvitation('127.0.0.1');
  await page.fill('#name', 'Бабушка');
  await expect.poll(() => page.inputValue('#username')).toBe('бабушка');
  expect(await page.getByText('Sign up with a passkey').isVisible()).toBe(false);
  await page.fill('#password', PASSWORD);
  for (const type of ['text', 'password']) {
    await press(page, 'Show password');
    expect(await page.getAttribute('#password', 'type')).toBe(type);
  }
  await press(page, 'Sign up');
  await sees(page, 'You log in as:');
  await sees(page, 'бабушка');
});

browserTest('no login name is asked for once the form is sent', async () => {
  const { page } = await openInvitation('127.0.0.1');
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(60_000);
  const asked = await page.evaluateHandle(() => {
    const addresses = [];
    window.fetch = (address) => new Promise(() => addresses.push(String(address)));
    return addresses;
  });
  await page.fill('#name', 'Rose');
  await page.dispatchEvent('#signup', 'submit');
  await page.clock.runFor(1000);
  expect(await asked.jsonValue()).not.toContain('/signup/username');
});

browserTest('someone who opens their card again is told to log in, not to join twice', async () => {
  const { page } = await openInvitation('127.0.0.1');
  const card = page.url();
  await page.fill('#name', 'Rose');
  await page.fill('#password', PASSWORD);
  await press(page, 'Sign up');
  await sees(page, 'You log in as:');
  await page.context().clearCookies();
  await page.goto(card);
  expect(await page.getByRole('alert').first().innerText()).toContain('If you joined with it, log in below');
});

browserTest('without scripts, a name and a password are enough, and no dead button shows', async () => {
  const { page } = await openInvitation('localhost', { javaScriptEnabled: false });
  expect(await page.locator('#signup button:visible').allInnerTexts()).toEqual(['Sign up']);
  await page.fill('#name', 'Rose');
  await page.fill('#password', PASSWORD);
  await press(page, 'Sign up');
  expect(await page.innerText('.login-name')).toBe('rose');
});

browserTest(
  'a member with only a passkey confirms with it, and keeps it until they have a password',
  async () => {
    const { site, page } = await openInvitation('localhost');
    await addAuthenticator(page);
    await page.fill('#name', 'Rose');
    await press(page, 'Sign up with a passkey');
    await sees(page, 'You log in as:');
    expect((await site.visitor().sends('/login', { email: 'rose', password: '' })).status).toBe(422);
    expect(await site.fakebook.check()).toEqual([]);

    await page.context().clearCookies();
    await page.goto('/settings/security');
    await press(page, 'Use a passkey');
    await page.getByText('Remove this passkey').click();
    await press(page, 'Remove');
    await sees(page, 'This passkey is your only way to log in.');

    for (const session of await site.keysLike('token:*'))
      await site.redis.hincrby(session, 'startedAt', -11 * 60_000);
    const form = page.locator('#password-form');
    await page.getByText('Set a password', { exact: true }).click();
    await page.fill('#newPassword', PASSWORD);
    await press(form, 'Set password');
    await sees(form, 'First confirm that it is you');
    await press(form, 'Confirm with your passkey');
    await sees(form, 'Confirmed');
    await press(form, 'Set password');
    await sees(page, 'Your password is changed');
    await site.visitor().does('/login', { email: 'rose', password: PASSWORD });
  },
);
