import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { browserTest, openBrowser, press, sees } from '../support/browser.ts';
import { samplePhoto } from '../support/images.ts';
import { online } from '../support/online.ts';

/** Chromium cannot be given Pebble's root, so `site.ask` is what verifies the certificate. */
const TRUSTING = { ignoreHTTPSErrors: true, serviceWorkers: 'block' };

async function signUp(page, name: string, email?: string) {
  await page.getByLabel('Name', { exact: true }).fill(name);
  if (email) await page.getByLabel(/^E-mail/).fill(email);
  await page.getByLabel('Choose a password').fill('a long secret');
  await press(page, 'Sign up');
  await page.waitForURL((url) => !url.pathname.startsWith('/join/'));
}

browserTest(
  'over https, the admin claims the network and invites a relative, who joins with no e-mail and chats live',
  { timeout: 120_000 },
  async () => {
    const site = await online();
    const { link, output } = await site.serve();
    expect((await site.ask('/healthz')).status).toBe(200);
    const [ada, ben] = [await openBrowser(site, null, TRUSTING), await openBrowser(site, null, TRUSTING)];

    await ada.goto(link);
    expect(await ada.evaluate(() => performance.getEntriesByType('navigation')[0].nextHopProtocol)).toBe(
      'h2',
    );
    await signUp(ada, 'Ada', 'ada@example.com');
    await ada.goto('/admin/invitations');
    await press(ada, 'Make an invitation');
    const invitation = await ada.locator('textarea.link').inputValue();
    expect(invitation).toContain(`${site.url}/join/`);

    await ben.goto(invitation);
    await signUp(ben, 'Ben');
    await ben.goto('/users/1/messages');
    await ben.getByPlaceholder('Write a message').fill('I am in');
    await press(ben, 'Send');
    await ben.waitForURL('/messages/1');
    await ada.goto('/messages/1');
    await sees(ben, 'Seen');
    await ada.getByPlaceholder('Write a message').fill('Welcome, Ben');
    await press(ada, 'Send');
    await sees(ben, 'Welcome, Ben');

    // A JPEG may have anything after its end.
    const buffer = Buffer.concat([await samplePhoto(), Buffer.alloc(20_000_000)]);
    await ben.goto('/');
    await ben
      .locator('#composer input[type=file]')
      .setInputFiles({ name: 'us.jpg', mimeType: 'image/jpeg', buffer });
    await press(ben, 'Post');
    await ben.locator('article .photo img').waitFor();

    const written = readdirSync(join(site.folder, 'data/https'), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8'));
    expect([output.stdout, output.stderr, ...written].join()).not.toContain(invitation.split('/').at(-1));
  },
);
