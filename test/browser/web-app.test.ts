import AxeBuilder from '@axe-core/playwright';
import { expect } from 'vitest';
import { browserTest, openBrowser, overflowOf, press, sees } from '../support/browser.ts';
import { openSiteWithMail } from '../support/smtp.ts';

const viewport = { width: 320, height: 640 };

async function expectNoFaults(page) {
  expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([]);
  expect(await overflowOf(page)).toBe(0);
}

browserTest('the site can be installed, and offline shows a page that holds nothing private', async () => {
  const site = await openSiteWithMail({}, { siteName: 'The Okafors' });
  const page = await openBrowser(site, await site.member('Adaeze'), { mayFail: true, viewport });
  await page.goto('/settings/alerts');
  const devtools = await page.context().newCDPSession(page);
  const { errors, data } = await devtools.send('Page.getAppManifest');
  const { name, icons } = JSON.parse(data);
  expect([errors, name]).toEqual([[], 'The Okafors']);
  for (const { src } of icons)
    expect((await site.visitor().opens(src)).headers['content-type']).toBe('image/png');

  await page.evaluate(() => navigator.serviceWorker.ready);
  await page.reload();
  const kept = await page.evaluate(async () => {
    const cache = await caches.open((await caches.keys())[0]);
    return Promise.all((await cache.matchAll()).map((response) => response.text()));
  });
  expect(kept).toHaveLength(2);
  expect(kept.join()).not.toContain('Adaeze');

  site.server.close();
  site.server.closeAllConnections();
  await page.goto('/friends');
  await sees(page, 'No connection');
  await expectNoFaults(page);
});

browserTest('a member chooses a digest, is told when alerts are not allowed, and unsubscribes', async () => {
  const site = await openSiteWithMail();
  const ada = await site.member('Ada');
  const page = await openBrowser(site, ada, { viewport });
  await page.addInitScript(() => {
    Notification.requestPermission = async () => 'denied';
  });
  await page.goto('/settings/alerts');
  await page.getByLabel('Every morning').check();
  await press(page, 'Save');
  await sees(page, 'Saved.');
  await press(page, 'Turn on alerts');
  await sees(page, 'could not be turned on');
  await expectNoFaults(page);

  await page.goto(
    `/unsubscribe?ticket=${await site.fakebook.notifications.alerts.choices.ticket(ada.id, 'digest')}`,
  );
  await expectNoFaults(page);
  await press(page, 'Unsubscribe');
  await sees(page, 'You are unsubscribed');
});
