import { expect, test } from 'vitest';
import { openSite } from '../support/site.ts';

test('a group’s member hears of an event once, whether invited at once, later or not at all', async () => {
  const site = await openSite();
  const [ada, ben, cy, di] = await site.members('Ada', 'Ben', 'Cy', 'Di');
  const group = await site.fakebook.groups.create(ada.id, { name: 'Singers', privacy: 'open' });
  for (const member of [ben, cy, di]) await member.does(`/groups/${group}/join`);
  const path = await ada.does('/events', { title: 'Choir', date: '2090-03-19', group, members: ben.id });
  await site.settle();
  await ada.does(`${path.split('?')[0]}/invite`, { members: cy.id });
  await site.settle();

  const heard = async (member) =>
    (await member.opens('/notifications')).words.match(/invited you|in Singers/g);
  expect(await Promise.all([ben, cy, di].map(heard))).toEqual([
    ['invited you'],
    ['invited you'],
    ['in Singers'],
  ]);
});
