import { expect } from 'vitest';
import { browserTest, openBrowser, press, sees } from '../support/browser.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const follow = (page, name) => page.getByRole('link', { name }).filter({ visible: true }).first().click();

browserTest(
  'a club is founded, invites two people, holds a poll, plans a weekly walk and fills its album',
  { timeout: 120_000 },
  async () => {
    const site = await openSite();
    const [ada, ben, cy] = await site.friends('Ada', 'Ben', 'Cy');
    const [adas, bens] = [await openBrowser(site, ada), await openBrowser(site, ben)];

    await adas.goto('/groups');
    await follow(adas, 'New group');
    await adas.getByLabel('Name').fill('Walkers');
    await adas.getByRole('radio', { name: /^Closed/ }).check();
    await press(adas, 'Start the group');
    await follow(adas, 'Invite');
    for (const name of ['Ben', 'Cy']) await adas.getByRole('checkbox', { name }).check();
    await press(adas, 'Send invitations');
    await sees(adas, 'invitations have been sent');
    await bens.goto('/notifications');
    await follow(bens, /Ada invited you to Walkers/);
    await press(bens, 'Accept the invitation');
    await sees(bens, '2 members');
    await cy.does('/groups/1/join');

    await follow(adas, 'Posts');
    await adas.getByPlaceholder('Write in Walkers').fill('Which day?');
    await adas.getByText('Poll', { exact: true }).click();
    await adas.getByLabel('Choices').fill('Saturday\nSunday');
    await press(adas, 'Post');
    await sees(adas, '0 people voted');
    await bens.reload();
    await bens.getByRole('button', { name: /Sunday/ }).click();
    await adas.getByRole('button', { name: 'Sunday 1 vote' }).waitFor();

    await adas.getByLabel('Group', { exact: true }).getByRole('link', { name: 'Events' }).click();
    await follow(adas, 'Plan an event');
    await adas.getByLabel('Event name').fill('Ridge walk');
    await adas
      .getByLabel('Start date')
      .fill(new Date(Date.now() + 5 * 86_400_000).toISOString().slice(0, 10));
    await adas.getByLabel('Start time').fill('09:30');
    await adas.getByText('Details, repeats and more').click();
    await adas.getByLabel('Repeats').selectOption({ label: 'Every week' });
    await press(adas, 'Create event');
    await adas.waitForURL(/events\/\d/);
    await site.settle();

    await follow(bens, /^Notifications/);
    await follow(bens, /Ada planned an event in Walkers/);
    await follow(bens, /Ridge walk/);
    await press(bens, 'Going');
    await sees(bens, 'You are going');
    await bens.getByRole('main').getByRole('link', { name: 'Photos', exact: true }).click();
    await bens
      .getByLabel('Photos and videos', { exact: true })
      .setInputFiles({ name: 'a.jpg', mimeType: 'image/jpeg', buffer: await samplePhoto() });
    await press(bens, 'Add to the album');
    await bens.getByRole('img', { name: 'Photo from Ben' }).waitFor();
    expect((await cy.opens('/albums/2')).photos).toHaveLength(1);
  },
);
