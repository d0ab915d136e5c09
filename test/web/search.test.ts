import { expect, test } from 'vitest';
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
