import AxeBuilder from '@axe-core/playwright';
import { expect } from 'vitest';
import { browserTest, openBrowser, overflowOf, press, sees } from '../support/browser.ts';
import { importHistory } from '../support/history.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

browserTest('a member reads the old chat, says which name is theirs, and removes a message', async () => {
  const site = await openSite();
  const [ada, ben] = [await site.member('Ada'), await site.member('Ben')];
  const group = await site.fakebook.groups.create(ada.id, { name: 'Family' });
  await site.fakebook.groups.memberships.admit(ada.id, group, ben.id);
  const file = { name: 'IMG-20160314-WA0001.jpg', bytes: await samplePhoto({ width: 400, height: 240 }) };
  await importHistory(site.fakebook, ada.id, group, [
    { at: '2016-03-14T10:00', text: 'Mum created this group' },
    { at: '2016-03-14T10:01', from: 'Mum', text: 'At the seaside', file },
    { at: '2016-03-14T10:02', from: '+44 7700 900123', text: 'An embarrassing story' },
    { at: '2019-03-14T10:03', from: '+44 7700 900123', text: 'Happy birthday!' },
  ]);
  const page = await openBrowser(site, ben);
  const follow = (name) => page.getByRole('link', { name, exact: true }).first().click();
  async function isSound(words) {
    await sees(page, words);
    expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([]);
    expect(await overflowOf(page)).toBe(0);
  }

  await page.goto(`/groups/${group}`);
  await follow('History');
  await isSound('At the seaside');
  await follow('Which name is yours?');
  await follow('This is me');
  await press(page, 'Yes, this is me');
  await isSound('You confirmed that this is you.');
  await follow('Back to the chat');
  await page.getByLabel('Search this chat').fill('embarrassing');
  await page.keyboard.press('Enter');
  await page.locator('.hit').click();
  await follow('Remove');
  await press(page, 'Remove');
  await sees(page, 'Removed by Ben');
  expect(await page.getByText('An embarrassing story').count()).toBe(0);
});
