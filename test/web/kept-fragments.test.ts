import { expect, test } from 'vitest';
import { openSite } from '../support/site.ts';

test('a kept card shows every change at once, and each member only their own part of it', async () => {
  const site = await openSite();
  const [ada, ben, cy] = await site.friends('Ada', 'Ben', 'Cy');
  const post = await ada.posts('First');
  await site.settle();
  const cards = () =>
    Promise.all(
      [ada, ben, cy].map(async (member) => (await member.opens('/')).html.querySelector('article')),
    );
  const having = async (selector) => (await cards()).map((card) => Boolean(card?.querySelector(selector)));

  expect(await having('a[href$="/edit"]')).toEqual([true, false, false]);
  await ben.does(`/posts/${post}/like`);
  expect(await having('[aria-pressed=true]')).toEqual([false, true, false]);
  await ben.comments(post, 'Hello');
  expect(await having('.comment a[href$="/delete"]')).toEqual([true, true, false]);
  await cy.does(`/users/${ben.id}/block`);
  expect(await having('.comment')).toEqual([true, true, false]);

  await ada.does('/settings/profile', { name: 'Adele' });
  await ada.does(`/posts/${post}/edit`, { text: 'Second <!--fragment 0-->' });
  for (const card of await cards()) expect(card.text).toMatch(/Adele.*Second <!--fragment 0-->/s);
  await ada.does(`/posts/${post}/edit`, { audience: 'me' });
  expect(await having('.post-text')).toEqual([true, false, false]);
});

test('the forms of kept parts still get a new submission with each page', async () => {
  const ada = await (await openSite()).member('Ada');
  await ada.posts('Hello');
  const submissions = async () =>
    (await ada.opens('/')).html
      .querySelectorAll('[name=submission]')
      .map((input) => input.getAttribute('value'));
  const [first, second] = [await submissions(), await submissions()];
  expect([first.length, new Set(first).size, new Set([...first, ...second]).size]).toEqual([2, 1, 2]);
});
