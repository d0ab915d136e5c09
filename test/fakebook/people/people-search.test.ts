import { expect, test } from 'vitest';
import { MOST_NAMES_FOUND, rebuildNameIndex } from '../../../src/fakebook/people/names/name-index.ts';
import { openNetwork } from '../../support/fakebook.ts';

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
  expect((await fakebook.search.people.find(viewer, query)).map(({ fullName }) => fullName)).toEqual(
    expected,
  );
});

test('namesakes are all found: whole words first, and friends first among them', async () => {
  const { fakebook, members, befriend } = await openNetwork();
  const [ada, samuel, stranger, friend] = await members('Ada', 'Samuel Lee', 'Sam Lee', 'Sam Lee');
  await befriend(ada, friend);
  expect((await fakebook.search.people.find(ada, 'sam lee')).map(({ id }) => id)).toEqual([
    friend,
    stranger,
    samuel,
  ]);
});

test('after a change of name, only the new one finds the member', async () => {
  const { fakebook, member } = await openNetwork();
  const ada = await member('Ada Byron');
  await fakebook.accounts.updateProfile(ada, { name: 'Ada', surname: 'Lovelace' });
  expect(await fakebook.search.people.find(ada, 'byron')).toEqual([]);
  expect(await fakebook.search.people.find(ada, 'ada love')).toHaveLength(1);
});

test('the first few matches are the best few, whatever their number and whoever is hidden', async () => {
  const { fakebook, member, members, befriend } = await openNetwork();
  const ada = await member('Ada');
  const inside = await members('Joanna', 'Marianne', 'Hannah');
  const starting = await members('Annabel', 'Anne', 'Annie');
  const blocked = await members('Ann Brown', 'Ann Cole', 'Ann Dunn');
  const [stranger, friend] = await members('Ann Lee', 'Ann Zed');
  for (const id of blocked) await fakebook.safety.blocks.block(ada, id);
  for (const id of [friend, starting[2], inside[1]]) await befriend(ada, id);

  const best = [friend, stranger, starting[2], starting[0], starting[1], inside[1], inside[0], inside[2]];
  for (let count = 1; count <= best.length + 1; count++) {
    const found = await fakebook.search.people.find(ada, 'ann', count);
    expect(found.map(({ id }) => id)).toEqual(best.slice(0, count));
  }
});

test('a friend, and a full name, are found among more namesakes than a search reads', async () => {
  const { fakebook, member, members, befriend } = await openNetwork();
  const ada = await member('Ada');
  const crowd = Array.from({ length: MOST_NAMES_FOUND + 1 }, (_, n) => ({
    name: 'Ann',
    surname: 'Smith Lee',
    email: `${n}@example.com`,
    passwordHash: '-',
    joinedAt: 0,
  }));
  await fakebook.system.loader.accounts(crowd);
  await rebuildNameIndex(fakebook.system.store);
  const [friend, stranger] = await members('Annie', 'Ann Lee');
  await befriend(ada, friend);
  const first = async (query) => (await fakebook.search.people.find(ada, query, 1))[0].id;
  expect([await first('an'), await first('ann lee')]).toEqual([friend, stranger]);
});
