import { expect, test } from 'vitest';
import { importConversation } from '../support/imported.ts';
import { openSite } from '../support/site.ts';

test('a search shows twenty people, and the rest one tap away, from where the list ended', async () => {
  const site = await openSite();
  const [ada] = await site.members('Ada', ...Array.from({ length: 21 }, (_, n) => `Maria ${n}`));
  const names = (page) => page.texts('main .row-text');
  const first = await ada.opens('/search?q=maria');
  const [path, anchor] = first.html.querySelector('a.more').getAttribute('href').split('#');
  const all = await ada.opens(path);
  expect(all.texts(`#${anchor} .row-text`)).toEqual([names(first).at(-1)]);
  expect(names(all)).toHaveLength(21);
  expect(names(first)).toEqual(names(all).slice(0, 20));
  expect(all.words).not.toContain('More people');
});

test('filters narrow a search to a person, a group, or days as they pass for the member', async () => {
  const site = await openSite();
  const { accounts, groups, posts } = site.fakebook;
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const group = await groups.create(ada.id, { name: 'Cooks', privacy: 'open' });
  const inGroup = await posts.publish(ada.id, { text: 'jam', groupId: group });
  const bens = await ben.posts('jam');
  await ada.comments(inGroup.id, 'jam in the group');
  await ben.comments(bens, 'jam by Ben');
  await importConversation(
    site.fakebook,
    ada.id,
    Array.from({ length: 48 }, (_, hour) => `jam ${hour}`),
  );
  async function found(filters) {
    const page = await ada.opens(`/search?q=jam&${filters}`);
    return [...page.texts('.snippet'), ...page.postIds];
  }

  expect(await found(`person=${ben.id}`)).toEqual(['jam by Ben', bens]);
  expect(await found(`group=${group}`)).toEqual(['jam in the group', inGroup.id]);
  expect(await found('from=2020-01-01')).toEqual(['jam by Ben', 'jam in the group', bens, inGroup.id]);
  expect((await ada.opens(`/search?person=${ben.id}`)).postIds).toEqual([bens]);

  await accounts.setZone(ada.id, 'browserZone', 'Asia/Tokyo');
  expect((await found('to=2015-01-01'))[0]).toBe('jam 14');
  const first = await ada.opens('/search?q=jam&from=2015-01-02&to=2015-01-02&in=messages');
  const hours = [...first.texts('.snippet'), ...(await ada.opens(first.next)).texts('.snippet')];
  expect(hours).toEqual(Array.from({ length: 24 }, (_, n) => `jam ${38 - n}`));
});

test('a bad date is named, and what was typed stays in the form', async () => {
  const ada = await (await openSite()).member('Ada');
  const page = await ada.opens('/search?q=jam&from=2024-02-30');
  expect([page.status, page.refusal]).toEqual([422, expect.stringContaining('not a date')]);
  expect(page.html.querySelector('main [name=q]').getAttribute('value')).toBe('jam');
  expect((await ada.opens('/search?from=2024-02-02&to=2024-02-01')).refusal).toContain('before the first');
});
