import { expect, test } from 'vitest';
import { openNetwork } from '../support/fakebook.ts';

const NAMES = [
  'José García',
  '李明',
  "Pat O'Brien",
  'Anne-Marie Dupont',
  'Nguyễn Đức',
  'Søren',
  'Wolfeschlegelsteinhausen',
];

test.each([
  ['jose garc', ['José García']],
  ['GARCÍA josé', ['José García']],
  ['arci', ['José García']],
  ['李', ['李明']],
  ['明', ['李明']],
  ['李明', ['李明']],
  ['obrien', ["Pat O'Brien"]],
  ['O’Brien', ["Pat O'Brien"]],
  ['marie anne', ['Anne-Marie Dupont']],
  ['duc nguyen', ['Nguyễn Đức']],
  ['soren', ['Søren']],
  ['schlegelsteinhausen', ['Wolfeschlegelsteinhausen']],
  ['schlegelsteinberg', []],
  ['jose dupont', []],
  ['*', []],
  ['[(', []],
  [' ', []],
])('a search for %j finds %j', async (query, expected) => {
  const { fakebook, members } = await openNetwork();
  const [viewer] = await members(...NAMES);
  expect((await fakebook.peopleSearch.find(viewer, query)).map(({ fullName }) => fullName)).toEqual(expected);
});

test('namesakes are all found: whole words first, and friends first among them', async () => {
  const { fakebook, members, befriend } = await openNetwork();
  const [ada, samuel, stranger, friend] = await members('Ada', 'Samuel Lee', 'Sam Lee', 'Sam Lee');
  await befriend(ada, friend);
  expect((await fakebook.peopleSearch.find(ada, 'sam lee')).map(({ id }) => id)).toEqual([
    friend,
    stranger,
    samuel,
  ]);
});

test('after a change of name, only the new one finds the member', async () => {
  const { fakebook, member } = await openNetwork();
  const ada = await member('Ada Byron');
  await fakebook.accounts.updateProfile(ada, { name: 'Ada', surname: 'Lovelace' });
  expect(await fakebook.peopleSearch.find(ada, 'byron')).toEqual([]);
  expect(await fakebook.peopleSearch.find(ada, 'ada love')).toHaveLength(1);
});
