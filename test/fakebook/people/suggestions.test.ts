import { expect, test } from 'vitest';
import { openNetwork } from '../../support/fakebook.ts';

test('friends of friends are suggested by mutual friends, unless asked or dismissed', async () => {
  const { fakebook, friends, members, befriend } = await openNetwork();
  const [ada, ben, cy] = await friends('Ada', 'Ben', 'Cy');
  const [one, two, asked] = await members('One', 'Two', 'Asked', 'Nobody');
  for (const [a, b] of [
    [ben, one],
    [ben, two],
    [cy, two],
    [ben, asked],
  ])
    await befriend(a, b);
  await fakebook.friendships.request(ada, asked);

  const list = async () =>
    (await fakebook.friendships.suggestions.list(ada)).map((person) => [person.fullName, person.mutualCount]);
  expect(await list()).toEqual([
    ['Two', 2],
    ['One', 1],
  ]);
  await fakebook.friendships.suggestions.dismiss(ada, two);
  expect(await list()).toEqual([['One', 1]]);
});
