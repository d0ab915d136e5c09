import { expect } from 'vitest';
import { browserTest, openBrowser, overflowOf, press, sees } from '../support/browser.ts';
import { openSite } from '../support/site.ts';

browserTest(
  'a host plans and invites, a guest answers from the feed, and the host writes to the guests',
  async () => {
    const site = await openSite();
    const [ada, ben] = await site.friends('Ada', 'Ben', 'Cy');
    const [adas, bens] = [await openBrowser(site, ada), await openBrowser(site, ben)];

    await adas.goto('/events/new');
    await adas.getByLabel('Event name').fill('Choir');
    await adas.getByLabel('Start date').fill('2090-03-19');
    expect(await adas.getByLabel('Time zone').isVisible()).toBe(false);
    await adas.getByText('Choose people to invite').click();
    await adas.getByRole('checkbox', { name: 'Ben' }).check();
    await adas.getByText('Details, repeats and more').click();
    await adas.getByLabel('Repeats').selectOption({ label: 'Every week' });
    await press(adas, 'Create event');
    await sees(adas, 'One person is invited.');
    await sees(adas, 'It has no end date.');
    expect(await adas.locator('main .button:visible').allInnerTexts()).toEqual(['Invite people']);
    await site.settle();

    await bens.setViewportSize({ width: 320, height: 700 });
    await bens.goto('/');
    await bens.getByPlaceholder('Write a comment…').fill('Shall I bring');
    await bens.getByLabel('All dates').check();
    await press(bens, 'Going');
    await sees(bens, 'You are going to all dates.');
    await sees(bens, '2 going');
    expect(new URL(bens.url()).pathname).toBe('/');
    expect(await bens.getByPlaceholder('Write a comment…').inputValue()).toBe('Shall I bring');
    expect(await overflowOf(bens)).toBe(0);
    await bens.getByLabel('This date').check();
    await press(bens, 'Can’t go');
    await sees(bens, 'You can’t go on this date.');

    await adas.getByLabel('Manage this event').click();
    await adas.getByRole('link', { name: 'Message the guests' }).click();
    await adas.getByLabel('Your message').fill('Bring a pencil');
    await press(adas, 'Send');
    await sees(adas, 'Your message is on its way');
    await site.settle();
    await bens.goto('/notifications');
    await sees(bens, 'Bring a pencil');
  },
);
