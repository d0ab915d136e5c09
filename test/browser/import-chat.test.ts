import AxeBuilder from '@axe-core/playwright';
import { expect } from 'vitest';
import { zipOf } from '../support/archives.ts';
import { browserTest, openBrowser, overflowOf, press, sees } from '../support/browser.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const CHAT = `[03/04/2015, 09:00:00] The Lovelaces: \u200eMum created this group
[03/04/2015, 09:05:09] Mum: Who is coming on *Sunday*?
[03/04/2015, 09:06:00] Ada: Me! \u200e<This message was edited>
[03/04/2015, 09:07:00] +44 7700 900123: \u200e<attached: beach.jpg>
[03/04/2015, 09:08:00] Mum: \u200eimage omitted
[05/06/2019, 18:30:00] Mum: \u200eThis message was deleted.
[05/06/2019, 18:31:00] Ada: \u200e<attached: cake.jpg>
`;

async function expectSound(page) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect([violations.map(({ id }) => id), await overflowOf(page)]).toEqual([[], 0]);
}

browserTest(
  'on a phone, an owner goes from an exported zip to old photos in the family group',
  { timeout: 120_000 },
  async () => {
    const site = await openSite();
    const [ada, ben] = await site.members('Ada', 'Ben');
    const group = await ada.does('/groups', { name: 'Family', privacy: 'open' });
    await ben.does(`${group}/join`);
    const buffer = await zipOf({
      '_chat.txt': Buffer.from(CHAT),
      'beach.jpg': await samplePhoto(),
      'cake.jpg': await samplePhoto({ width: 300, height: 400 }),
    });
    const page = await openBrowser(site, ada, { viewport: { width: 320, height: 700 } });

    await page.goto(group);
    await page.getByLabel('More about this group').click();
    await page.getByRole('link', { name: 'Import a WhatsApp chat' }).click();
    await page.getByText('WhatsApp on an iPhone').click();
    await sees(page, 'Export Chat');
    await expectSound(page);
    await page
      .getByLabel('The zip file')
      .setInputFiles({ name: 'WhatsApp Chat - The Lovelaces.zip', mimeType: 'application/zip', buffer });
    await press(page, 'Upload');

    await sees(page, 'The Lovelaces');
    await page.getByRole('radio', { name: /^Ada/ }).check();
    await page.getByRole('radio', { name: /^3 April 2015/ }).check();
    expect(await page.getByRole('radio', { name: /^Family/ }).isChecked()).toBe(true);
    await sees(page, 'Everyone in the group');
    await expectSound(page);
    await press(page, 'Import');

    await sees(page, 'Your last import');
    await expectSound(page);
    await page.getByRole('link', { name: 'See the photos' }).first().click();
    await page.waitForURL(`**${group}/photos`);
    await page.locator('main img[src^="/photos/"]').first().waitFor();
    await expectSound(page);
    expect((await ben.opens(`${group}/photos`)).words).toContain('2015');
  },
);
