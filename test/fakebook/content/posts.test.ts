import { expect, test } from 'vitest';
import { NotFound } from '../../../src/fakebook/model/errors.ts';
import { limits } from '../../../src/fakebook/model/limits.ts';
import { atOnce, everyPage, openNetwork } from '../../support/fakebook.ts';

test('a form sent several times makes one post, and makes another once its text changes', async () => {
  const { fakebook, member, feedTexts } = await openNetwork();
  const ada = await member('Ada');
  await atOnce(5, () => fakebook.posts.publish(ada, { text: 'Hello', submission: 'form' }));
  await fakebook.posts.publish(ada, { text: 'Again', submission: 'form' });
  expect((await feedTexts(ada)).sort()).toEqual(['Again', 'Hello']);
});

test('a form sent again does not undo an edit that hid the post', async () => {
  const { fakebook, friends } = await openNetwork();
  const [ada, ben] = await friends('Ada', 'Ben');
  const draft = { text: 'Hello', submission: 'form' };
  const { id } = await fakebook.posts.publish(ada, draft);
  await fakebook.posts.edit(ada, id, { audience: 'me' });
  await fakebook.posts.publish(ada, draft);
  await expect(fakebook.posts.reader.get(ben, id)).rejects.toThrow(NotFound);
});

test('a post may be as long as the limit, and a longer one is told the limit', async () => {
  const { fakebook, member, feedTexts } = await openNetwork();
  const ada = await member('Ada');
  const text = '😀'.repeat(limits.post);
  await fakebook.posts.publish(ada, { text });
  expect(await feedTexts(ada)).toEqual([text]);
  await expect(fakebook.posts.publish(ada, { text: `${text}!` })).rejects.toThrow('65,000');
});

test('concurrent edits of the text and the audience both hold', async () => {
  const { fakebook, member } = await openNetwork();
  const ada = await member('Ada');
  const { id } = await fakebook.posts.publish(ada, { text: 'Hello' });
  await Promise.all([
    fakebook.posts.edit(ada, id, { audience: 'me' }),
    fakebook.posts.edit(ada, id, { text: 'Bye' }),
  ]);
  expect(await fakebook.posts.reader.get(ada, id)).toMatchObject({ text: 'Bye', audience: 'me' });
});

test('a former friend can no longer read on under what they wrote on a wall', async () => {
  const { fakebook, friends } = await openNetwork();
  const [ada, ben] = await friends('Ada', 'Ben');
  const { id } = await fakebook.posts.publish(ben, { text: 'Happy birthday', wallId: ada });
  await fakebook.friendships.remove(ada, ben);
  await expect(fakebook.posts.reader.get(ben, id)).rejects.toHaveProperty('name', 'NotFound');
  await fakebook.posts.delete(ada, id);
});

test('concurrent likes count once for each member, and the list of likers pages through them all', async () => {
  const { fakebook, members, settle } = await openNetwork();
  const fans = await members(...Array(55).fill('Fan'));
  const { id } = await fakebook.posts.publish(fans[0], { text: 'Hello', audience: 'members' });
  await atOnce(165, (n) => fakebook.posts.reactions.like(fans[n % 55], id, ['like', 'love', 'wow'][n % 3]));
  expect((await fakebook.posts.reader.get(fans[0], id)).likeCount).toBe(55);
  const likers = await everyPage((cursor) => fakebook.posts.reactions.likers(fans[0], id, cursor));
  expect(likers.map((liker) => liker.id).sort((a, b) => a - b)).toEqual(fans);
  await settle();
  expect(await fakebook.check()).toEqual([]);
});

test('a post deleted amid likes, comments and edits leaves only two marks, which expire', async () => {
  const { fakebook, friends, settle, keys, keysLike } = await openNetwork();
  const [ada, ben] = await friends('Ada', 'Ben');
  const { id } = await fakebook.posts.publish(ada, { text: 'Hello' });
  const comment = await fakebook.comments.add(ben, id, { text: 'First' });
  await fakebook.posts.reactions.setOnComment(ada, id, comment.id, true);
  await settle();
  await Promise.allSettled([
    fakebook.posts.reactions.like(ben, id, 'love'),
    fakebook.posts.delete(ada, id),
    fakebook.posts.edit(ada, id, { audience: 'members' }),
    fakebook.comments.add(ben, id, { text: 'Second', parentId: comment.id }),
  ]);
  await settle();
  expect(await keysLike(`status:${id}*`)).toEqual([keys.changedAt(id), keys.deleted(id)]);
  expect(await keysLike(`uid:*:notification:*:${id}*`)).toEqual([]);
  expect(await fakebook.check()).toEqual([]);
});
