import { expect, test } from 'vitest';
import { apiFor } from '../../support/api.ts';
import { atOnce } from '../../support/fakebook.ts';
import { openSite } from '../../support/site.ts';

const KEY = { 'Idempotency-Key': 'one' };

async function twoFriends() {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  return { site, ada, ben, adas: await apiFor(site, ada), bens: await apiFor(site, ben) };
}

test('repeats make one post and get one answer, even at the same moment', async () => {
  const { adas, bens } = await twoFriends();
  const answers = await atOnce(5, () => adas.post('/posts', { text: 'Picnic', audience: 'me' }, KEY));
  answers.push(await adas.post('/posts', { audience: 'me', text: 'Picnic' }, KEY));
  expect(answers.map(({ status, body }) => [status, body])).toEqual(Array(6).fill([201, answers[0].body]));
  expect(await adas.all('/feed')).toHaveLength(1);
  expect((await bens.post('/posts', { text: 'A key is one member’s' }, KEY)).status).toBe(201);
});

test('a key is refused for another body, file or address, but is free again after a refusal', async () => {
  const { adas } = await twoFriends();
  const sending = (content, fields) => adas.upload('/posts', [['list.txt', content]], fields, KEY);
  expect((await adas.post('/posts', { text: '' }, KEY)).body.code).toBe('blank-text');
  const { id } = (await sending('eggs')).body;
  expect((await sending('eggs')).body.id).toBe(id);

  for (const { status, body } of [
    await sending('milk'),
    await sending('eggs', { text: 'More' }),
    await adas.post(`/posts/${id}/comments`, { text: 'Hi' }, KEY),
  ])
    expect([status, body.code, body.field]).toEqual([422, 'idempotency-key-reused', 'Idempotency-Key']);
});

test('of two different requests that race with one key, one is refused', async () => {
  const { adas } = await twoFriends();
  const answers = await atOnce(2, (index) => adas.post('/posts', { text: `Take ${index}` }, KEY));
  expect(answers.map(({ status }) => status).sort()).toEqual([201, 422]);
});

test('a repeat neither shows nor brings back what has since been deleted or hidden', async () => {
  const { ada, ben, adas, bens } = await twoFriends();
  const posting = () => adas.post('/posts', { text: 'Picnic' }, KEY);
  const { id } = (await posting()).body;
  const commenting = () => bens.post(`/posts/${id}/comments`, { text: 'Count me in' }, KEY);
  await commenting();

  await ada.does(`/friends/${ben.id}/remove`);
  expect((await commenting()).status).toBe(404);
  await adas.delete(`/posts/${id}?forGood=true`);
  expect((await posting()).status).toBe(404);
  expect(await adas.all('/feed')).toEqual([]);
});

test('a repeat after a crash, which kept the post but not the result, makes no second one', async () => {
  const { site, adas } = await twoFriends();
  const { id } = (await adas.post('/posts', { text: 'Picnic' }, KEY)).body;
  const [key] = await site.keysLike('idempotency:*');
  const { fingerprint } = JSON.parse(await site.redis.get(key));
  await site.redis.set(key, JSON.stringify({ fingerprint }));
  expect((await adas.post('/posts', { text: 'Picnic' }, KEY)).body.id).toBe(id);
});
