import { expect, test } from 'vitest';
import { routesOf } from '../support/routes.ts';
import { openSite } from '../support/site.ts';

const from = (site, path) => ({ Referer: site.url + path });

test('a like leads back to the page that it was given on', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const post = await ada.posts('Hello');
  for (const page of ['/', '/users/1?before=5-5', '/events/1'])
    expect((await ada.sends(`/posts/${post}/like`, {}, from(site, page))).location).toBe(
      `${page}#post-${post}`,
    );
});

test('a like on the answer to a refused form leads to the post, whatever the form', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const post = await ada.posts('Hello');
  const routes = routesOf(site.app);
  const forms = routes.filter((route) => !routes.includes(route.replace(/^POST/, 'GET')));
  expect(forms).toContain('POST /events/:post/answer');
  for (const form of forms) {
    const path = form.replace('POST ', '').replace(/:\w+/g, '1');
    const { location } = await ada.sends(`/posts/${post}/like`, {}, from(site, path));
    expect(location, form).toBe(`/posts/${post}#post-${post}`);
  }
});

test('removing a friend leads to their profile, not back to the question', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const question = `/friends/${ben.id}/remove`;
  expect((await ada.sends(question, {}, from(site, question))).location).toBe(`/users/${ben.id}`);
});

test('a double click on Delete ends on the feed, and a hidden post answers like one that is gone', async () => {
  const site = await openSite();
  const [ada, stan] = await site.members('Ada', 'Stan');
  const post = await ada.posts('Oops');
  const question = `/posts/${post}/delete`;
  const confirms = async (member) => (await member.sends(question, {}, from(site, question))).location;
  expect(await confirms(stan)).toBe('/');
  expect((await ada.opens('/')).postIds).toEqual([post]);
  expect([await confirms(ada), await confirms(ada), await confirms(stan)]).toEqual(['/', '/', '/']);
});
