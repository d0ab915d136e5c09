import { expect, test } from 'vitest';
import { openSite } from '../support/site.ts';

test('a search shows twenty people, and the rest one tap away', async () => {
  const site = await openSite();
  const [ada] = await site.members('Ada', ...Array.from({ length: 21 }, (_, n) => `Maria ${n}`));
  const names = (page) => page.texts('main .row-text');
  const first = await ada.opens('/search?q=maria');
  const all = await ada.opens(first.html.querySelector('a.more').getAttribute('href'));
  expect(names(all)).toHaveLength(21);
  expect(names(first)).toEqual(names(all).slice(0, 20));
  expect(all.words).not.toContain('More people');
});
