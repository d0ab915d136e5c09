import AxeBuilder from '@axe-core/playwright';
import { expect } from 'vitest';
import { zipOf } from '../support/archives.ts';
import { browserTest, openBrowser, overflowOf, press, sees } from '../support/browser.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

async function expectSound(page) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect([violations.map(({ id }) => id), await overflowOf(page)]).toEqual([[], 0]);
}

browserTest(
  'a member imports an archive on a small phone, and reads an old conversation',
  { timeout: 120_000 },
  async () => {
    const site = await openSite();
    const page = await openBrowser(site, await site.member('Ada'), { viewport: { width: 320, height: 700 } });
    const media = { uri: 'media/a.jpg', creation_timestamp: 1e9 };
    const buffer = await zipOf({
      'posts/your_posts_1.json': [
        { timestamp: 1e9, attachments: [{ data: [{ media }, { media: { uri: 'v.mp4' } }] }] },
      ],
      'posts/album/0.json': { name: 'Summer', photos: [media] },
      'inbox/ben/message_1.json': {
        title: 'Ben',
        messages: [
          { sender_name: 'Ada', timestamp_ms: 1e12 + 1, content: 'Here it is', photos: [media] },
          { sender_name: 'Ben', timestamp_ms: 1e12, content: 'Send me the photo' },
        ],
      },
      'media/a.jpg': await samplePhoto(),
    });

    await page.goto('/settings/import');
    await page
      .getByLabel('The zip file')
      .setInputFiles({ name: 'facebook.zip', mimeType: 'application/zip', buffer });
    await press(page, 'Upload');
    await sees(page, 'Ready to import');
    await expectSound(page);
    await press(page, 'Import');
    await sees(page, 'Your last import');
    await expectSound(page);
    await page.getByRole('link', { name: 'Read 1 conversation' }).click();
    await page.getByRole('link', { name: /^Ben/ }).click();
    await sees(page, 'Send me the photo');
    await expectSound(page);
    await page.goto('/albums');
    await sees(page, 'Summer');
    await expectSound(page);
  },
);
