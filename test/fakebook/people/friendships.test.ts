import { expect, test } from 'vitest';
import { NotFound, Refusal } from '../../../src/fakebook/model/errors.ts';
import { limits } from '../../../src/fakebook/model/limits.ts';
import { atOnce, everyPage, openNetwork } from '../../support/fakebook.ts';

test('two requests that cross at the same moment make a friendship, and one acceptance', async () => {
  const { fakebook, members } = await openNetwork();
  const [ada, ben] = await members('Ada', 'Ben');
  await Promise.all([fakebook.friendships.request(ada, ben), fakebook.friendships.request(ben, ada)]);
  expect((await fakebook.profiles.get(ada, ben)).standing).toBe('friend');
  const notifications = await Promise.all([ada, ben].map((id) => fakebook.notifications.list(id)));
  expect(notifications.flat().map(({ kind }) => kind)).toEqual(['accepted']);
  expect(await fakebook.check()).toEqual([]);
});

test('concurrent accepts make one friendship', async () => {
  const { fakebook, members } = await openNetwork();
  const [ada, ben] = await members('Ada', 'Ben');
  await fakebook.friendships.request(ada, ben);
  await atOnce(10, () => fakebook.friendships.accept(ben, ada));
  expect((await fakebook.profiles.get(ada, ben)).friends.count).toBe(1);
  expect(await fakebook.accounts.sessions.badges(ada)).toMatchObject({ notifications: 1 });
  expect(await fakebook.accounts.sessions.badges(ben)).toMatchObject({ requests: 0, notifications: 0 });
});

test('an accept that races a cancel leaves a friendship on both sides or neither', async () => {
  const { fakebook, members } = await openNetwork();
  const { friendships, profiles } = fakebook;
  const [ada, ...others] = await members('Ada', 'Ben', 'Cy', 'Di', 'Eve');
  for (const [index, other] of others.entries()) {
    await friendships.request(other, ada);
    const moves = [() => friendships.accept(ada, other), () => friendships.cancel(other, ada)];
    await Promise.allSettled((index % 2 ? moves : moves.reverse()).map((move) => move()));
    expect((await profiles.get(ada, other)).standing).toBe((await profiles.get(other, ada)).standing);
  }
  expect(await fakebook.check()).toEqual([]);
});

test('nobody can accept their own request, befriend themselves, or ask someone who is not there', async () => {
  const { fakebook, members } = await openNetwork();
  const [ada, ben] = await members('Ada', 'Ben');
  await fakebook.friendships.request(ada, ben);
  await expect(fakebook.friendships.accept(ada, ben)).rejects.toThrow(Refusal);
  await expect(fakebook.friendships.request(ada, ada)).rejects.toThrow(Refusal);
  await expect(fakebook.friendships.request(ada, 99)).rejects.toThrow(NotFound);
});

test('concurrent accepts cannot pass the limit on friends', async () => {
  const { fakebook, members, redis, keys } = await openNetwork();
  const [ada, ...others] = await members('Ada', 'Ben', 'Cy', 'Di');
  await redis.sadd(
    keys.friends(ada),
    Array.from({ length: limits.friends - 1 }, (_, n) => 100 + n),
  );
  for (const other of others) await fakebook.friendships.request(other, ada);
  const outcomes = await Promise.allSettled(others.map((other) => fakebook.friendships.accept(ada, other)));
  expect(outcomes.filter(({ reason }) => reason?.message.includes('5,000'))).toHaveLength(2);
  expect(await redis.scard(keys.friends(ada))).toBe(limits.friends);
});

test('a long list of friends pages by name, with each friend once', async () => {
  const { fakebook, friends } = await openNetwork();
  const [ada, ...others] = await friends('Ada', ...Array(64).fill('Sam'), 'Ben');
  const listed = await everyPage((cursor) => fakebook.profiles.friends(ada, ada, { cursor }));
  expect(listed.map(({ id }) => id)).toEqual([others.at(-1), ...others.slice(0, -1)]);
});
