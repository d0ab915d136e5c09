import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished, test } from 'vitest';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find(existsSync);

if (!executablePath) {
  if (process.env.CI === 'true') throw new Error('The browser tests need Chromium on PATH.');
  console.warn('\nSKIPPED: the browser tests need Chromium on PATH.\n');
}

export const browserTest = test.skipIf(!executablePath);

let browser: ReturnType<typeof chromium.launch> | undefined;
afterAll(async () => (await browser)?.close());

/** A browser of its own, logged in as `member` if one is given. A console error or a CSP report fails the test. */
export async function openBrowser(site, member, { mayFail = false, ...options } = {}) {
  browser ??= chromium.launch({ executablePath, args: ['--use-fake-device-for-media-stream'] });
  const context = await (await browser).newContext({
    baseURL: site.url,
    viewport: { width: 390, height: 844 },
    ...options,
  });
  context.setDefaultTimeout(20_000);
  const errors = [];
  context.on('weberror', (error) => errors.push(error.error().stack));
  context.on('console', (message) => {
    // The browser itself reports each refused or failed request.
    const isExpected = mayFail && message.text().startsWith('Failed to load resource');
    if (message.type() === 'error' && !isExpected) errors.push(`${message.text()} ${message.location().url}`);
  });
  onTestFinished(async () => {
    const seen = [...errors];
    await context.close();
    expect(seen).toEqual([]);
  });
  if (member)
    await context.addCookies([
      { name: 'token', value: /token=([^;]+)/.exec(member.cookie)[1], url: site.url },
    ]);
  return context.newPage();
}

/** Waits until the words are on the page. */
export const sees = (page, words) => page.getByText(words).filter({ visible: true }).first().waitFor();

export const press = (scope, name) => scope.getByRole('button', { name, exact: true }).click();

export const overflowOf = (page) =>
  page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);

/** Gives the page a device that keeps passkeys and verifies its user. */
export async function addAuthenticator(page) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('WebAuthn.enable');
  await devtools.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
}
