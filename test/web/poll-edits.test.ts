import { expect, test, vi } from 'vitest';
import { openSite } from '../support/site.ts';

const SOUP = 'Shall we have soup?';
const MONEY = 'Shall I keep the club money?';

async function scene() {
  const site = await openSite();
  const [ada, ben, cy] = await site.friends('Ada', 'Ben', 'Cy');
  const id = await ada.posts(SOUP, { options: 'Yes\nNo' });
  await ben.does(`/posts/${id}/vote`, { option: 0 });
  const counts = async () =>
    (await site.fakebook.posts.reader.get(ada.id, id)).poll.results.map(({ count }) => count);
  return { site, ada, ben, cy, id, post: `/posts/${id}`, counts };
}

test('changing a poll’s question clears the votes, after a warning, and tells the voters', async () => {
  const { site, ada, ben, cy, post, counts } = await scene();
  expect((await ada.opens(`${post}/edit`)).words).toContain('clears the votes of 1 person');
  await ada.does(`${post}/edit`, { text: MONEY });
  expect(await counts()).toEqual([0, 0]);
  await site.settle();
  expect((await ben.opens('/notifications')).words).toContain('Ada changed the question of a poll');
  expect((await cy.opens('/notifications')).words).not.toContain('poll');
  await ben.does(`${post}/vote`, { option: 1 });
  expect(await counts()).toEqual([0, 1]);
  expect(await site.fakebook.check()).toEqual([]);
});

test('an edit that leaves the question alone keeps the votes', async () => {
  const { ada, post, counts } = await scene();
  await ada.does(`${post}/edit`, { text: `${SOUP}\r\n`, audience: 'members' });
  expect(await counts()).toEqual([1, 0]);
});

test('a vote from a page that still shows the old question is refused', async () => {
  const { ada, cy, post, counts } = await scene();
  const askedAt = async () =>
    (await cy.opens(post)).html.querySelector('[name=askedAt]').getAttribute('value');
  const stale = await askedAt();
  await ada.does(`${post}/edit`, { text: MONEY });
  expect((await cy.sends(`${post}/vote`, { option: 0, askedAt: stale })).words).toContain('has changed');
  await cy.does(`${post}/vote`, { option: 1, askedAt: await askedAt() });
  expect(await counts()).toEqual([0, 1]);
});

test('a vote that is overtaken by a new question does not count for it', async () => {
  const { site, ada, cy, id, counts } = await scene();
  const { posts } = site.fakebook;
  const { reader, polls } = site.fakebook.posts;
  const read = await reader.visible(cy.id, id);
  await posts.edit(ada.id, id, { text: MONEY });
  vi.spyOn(reader, 'visible').mockResolvedValueOnce(read);
  await expect(polls.vote(cy.id, id, 0)).rejects.toThrow('has changed');
  expect(await counts()).toEqual([0, 0]);
});

test('a download quotes no choice of a poll that the voter can no longer see', async () => {
  const { site, ada, ben, id } = await scene();
  const exported = () => site.fakebook.posts.polls.upkeep.export(ben.id, String);
  expect(await exported()).toEqual({ votes: [{ postId: id, options: ['Yes'] }] });
  await ada.does(`/users/${ben.id}/block`);
  expect(await exported()).toEqual({ votes: [{ postId: id, options: [] }] });
});

test('a renamed album is marked as edited, and widening a post warns of its comments', async () => {
  const { ada, ben, id, post } = await scene();
  const album = (await ada.does('/albums/new', { title: 'Trip' })).replace('albums', 'posts');
  await ada.does(`${album}/edit`, { text: '', title: 'Rally' });
  expect((await ben.opens(album)).words).toContain('Edited');
  await ben.comments(id, 'Between us');
  expect((await ada.opens(`${post}/edit`)).words).toContain('they will also see the 1 comment');
});
