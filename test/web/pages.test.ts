import { expect, test } from 'vitest';
import { openSite } from '../support/site.ts';

test('the feed pages back to the very first post, whatever arrives meanwhile', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const written = [];
  for (let n = 0; n < 45; n++) written.unshift(await (n % 2 ? ada : ben).posts(`Post ${n}`));
  await site.settle();

  const pages = [];
  for (let path = '/'; path; ) {
    const page = await ada.opens(path);
    pages.push(page.postIds);
    path = page.next;
    await ben.posts('A late one');
  }
  expect(pages.map((ids) => ids.length)).toEqual([20, 20, 5]);
  expect(pages.flat()).toEqual(written);
});

test('a long post folds in the feed and is whole on its own page', async () => {
  const ada = await (await openSite()).member('Ada');
  const post = await ada.posts(`${'word '.repeat(400)}the end`);
  expect((await ada.opens('/')).texts('.post-text')[0]).toMatch(/^(word ){100,130}word… See more$/);
  expect((await ada.opens(`/posts/${post}`)).words).toContain('the end');
});

test('a long thread shows its last comments and pages the rest', async () => {
  const ada = await (await openSite()).member('Ada');
  const post = await ada.posts('Count with me');
  const numbers = Array.from({ length: 25 }, (_, n) => String(n));
  for (const number of numbers) await ada.comments(post, number);

  expect((await ada.opens('/')).texts('.comment .typed')).toEqual(['23', '24']);
  const latest = await ada.opens(`/posts/${post}`);
  const earlier = await ada.opens(latest.next);
  expect([...earlier.texts('.comment .typed'), ...latest.texts('.comment .typed')]).toEqual(numbers);
});

test('a namesake who is picked while a comment is edited is the one mentioned', async () => {
  const [ada, , second] = await (await openSite()).friends('Ada', 'Sam Lee', 'Sam Lee');
  const post = await ada.posts('Picnic');
  const comment = `/posts/${post}/comments/${await ada.comments(post, 'Who drives?')}`;
  await ada.does(`${comment}/edit`, { text: '@Sam Lee drives', picked: `${second.id},` });
  expect((await ada.opens(comment)).texts(`.comment a[href="/users/${second.id}"]`)).toEqual(['@Sam Lee']);
});

test('likes are counted, named and grouped into one notification that links to the post', async () => {
  const site = await openSite();
  const [ada, ...fans] = await site.members('Ada', 'Ben', 'Cy', 'Di', 'Ed');
  const post = await ada.posts('Hello all', { audience: 'members' });
  for (const fan of fans) await fan.does(`/posts/${post}/like`);
  await site.settle();

  expect((await ada.opens('/')).source).toContain('data-like-count="4"');
  expect((await ada.opens(`/posts/${post}/likes`)).texts('main .name')).toEqual(['Ed', 'Di', 'Cy', 'Ben']);
  expect((await ada.badges()).notifications).toBe(1);
  const { html, words } = await ada.opens('/notifications');
  expect(words).toContain('Ed and 3 others liked your post');
  expect(html.querySelector('main a.row').getAttribute('href')).toBe(`/posts/${post}`);
  expect((await ada.badges()).notifications).toBe(0);
});

test('messages are unread until their conversation is opened', async () => {
  const [ada, ben] = await (await openSite()).members('Ada', 'Ben');
  const conversation = await ada.does(`/users/${ben.id}/messages`, { text: 'One' });
  await ada.does(conversation, { text: 'Two' });

  expect((await ben.opens('/messages')).texts('main .badge')).toEqual(['2 unread']);
  expect((await ben.opens(`/users/${ada.id}/messages`)).location).toBe(conversation);
  expect((await ben.opens(conversation)).texts('.message .typed')).toEqual(['One', 'Two']);
  expect((await ben.badges()).messages).toBe(0);
});

test('a profile shows about, mutual friends and only the posts that the reader may see', async () => {
  const [ada, ben, cy] = await (await openSite()).friends('Ada', 'Ben', 'Cy');
  await ben.does('/settings/profile', { name: 'Ben', about: 'Mends bicycles' });
  for (const audience of ['me', 'friends', 'members']) await ben.posts(audience, { audience });

  const seenBy = async (reader) => (await reader.opens(`/users/${ben.id}`)).texts('.post-text');
  expect(await seenBy(cy)).toEqual(['members']);
  expect(await seenBy(ada)).toEqual(['members', 'friends']);
  expect(await seenBy(ben)).toEqual(['members', 'friends', 'me']);
  const mutual = await cy.opens(`/users/${ben.id}/mutual`);
  expect(mutual.words).toContain('Mends bicycles');
  expect(mutual.texts('.rows .name')).toEqual(['Ada']);
});

test('the badge forgets a notification about a post that has gone from sight', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  await ben.opens('/notifications');
  const post = await ada.posts('Hello @Ben');
  await site.settle();
  expect((await ben.badges()).notifications).toBe(1);
  await ada.does(`/posts/${post}/edit`, { audience: 'me' });
  await site.settle();
  expect((await ben.badges()).notifications).toBe(0);
});
