import { expect, test } from 'vitest';
import { openSite } from '../support/site.ts';

const format = 'marked';

/** Opens an editor, and saves what its form holds. */
async function saves(member, path, change = (text) => text) {
  const form = (await member.opens(path)).html.querySelector(`form[action="${path}"]`);
  const text = change(form.querySelector('textarea').text);
  await member.does(path, { text, format: form.querySelector('[name=format]')?.getAttribute('value') });
}

test('marks show in posts, comments and albums that were sent as marked, and in no others', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const post = await ada.posts('*post*', { format });
  await ada.does(`/posts/${post}/comments`, { text: '*comment*', format });
  await ada.does('/albums/new', { title: 'Trip', text: '*album*', format });
  await ada.comments(await ada.posts('*old post*'), '*old comment*');
  const feed = await ada.opens('/');
  expect(feed.texts('.typed strong')).toEqual(['album', 'post', 'comment']);
  expect(feed.texts('.typed').slice(0, 2)).toEqual(['*old post*', '*old comment*']);
  expect((await ada.sends('/posts', { text: 'Hi', format: 'html' })).status).toBe(422);
});

test('an old text stays as typed through its editor, and one without marks can gain them', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const post = await ada.posts('*old*');
  const [old, bare] = [await ada.comments(post, '_old_'), await ada.comments(post, 'bare')];
  await saves(ada, `/posts/${post}/edit`);
  await saves(ada, `/posts/${post}/comments/${old}/edit`, (text) => `${text}!`);
  await saves(ada, `/posts/${post}/comments/${bare}/edit`, (text) => `*${text}*`);
  expect((await ada.opens(`/posts/${post}`)).texts('.typed')).toEqual(['*old*', '_old_!', 'bare']);
});

test('marks survive folding and a change of audience, and are left out of a notification', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const post = await ada.posts(`_@Ben_ *${'long '.repeat(200)}end*`, { format });
  await ada.does(`/posts/${post}/edit`, { audience: 'members' });
  await site.settle();
  const feed = await ben.opens('/');
  expect(feed.texts('.post-text strong')[0]).toMatch(/^(long )+long$/);
  expect(feed.texts('.post-text > a')).toEqual(['See more']);
  expect((await ben.opens('/notifications')).words).toMatch(/mentioned you.*@Ben long long/);
});
