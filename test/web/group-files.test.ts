import { expect, test } from 'vitest';
import { openSite } from '../support/site.ts';

test('a group’s Files tab pages its files newest first, for members only, and can be rebuilt', async () => {
  const { members, fakebook, redis, keys, settle } = await openSite();
  const [ada, ben] = await members('Ada', 'Ben');
  const tab = `${await ada.does('/groups', { name: 'Class', privacy: 'open' })}/files`;
  expect((await ada.opens(tab)).words).toContain('No files yet');
  const names = Array.from({ length: 21 }, (_, index) => `שיעור ${index}.pdf`);
  for (const name of names)
    await ada.agent.post('/posts').attach('attachments', Buffer.from('%PDF-1.4'), name).field({ group: 1 });
  await ada.posts('No file', { group: 1 });
  await settle();

  const first = await ada.opens(tab);
  const pages = [first, await ada.opens(first.next)];
  expect(pages.flatMap(({ texts }) => texts('a.file bdi'))).toEqual(names.toReversed());
  expect((await ben.opens(tab)).source).not.toContain('.pdf');

  await redis.zrem(keys.groupShelf(1, 'files'), 21);
  await redis.zadd(keys.groupShelf(1, 'files'), Date.now(), 22);
  expect(await fakebook.check()).toHaveLength(2);
  await fakebook.rebuild();
  expect(await fakebook.check()).toEqual([]);
  expect((await ada.opens(tab)).texts('a.file bdi')[0]).toBe(names[20]);
});
