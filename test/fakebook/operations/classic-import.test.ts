import { Redis } from 'ioredis';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ClassicImport } from '../../../src/fakebook/operations/classic-import/classic-import.ts';
import { parseStatus } from '../../../src/fakebook/operations/classic-import/entries.ts';
import { ClassicSource } from '../../../src/fakebook/operations/classic-import/source.ts';
import { openNetwork } from '../../support/fakebook.ts';
import { startRedis } from '../../support/redis.ts';

/** A classic database, through a user who may only read. */
async function classicDatabase() {
  const server = await startRedis();
  const redis = new Redis(server.url);
  const people = [
    ['Mo@Example.org', 'pw', 'Mo'],
    ['nia@example.org', 'añejo', 'Nia'],
    ['mo@example.org', 'newer', 'Mo Again'],
  ];
  for (const [index, [email, password, name]] of people.entries()) {
    const uid = `uid:${index + 1}`;
    await redis.mset(
      `${uid}:email`,
      email,
      `${uid}:password`,
      password,
      `${uid}:name`,
      name,
      `${uid}:surname`,
      '',
      `email:${email}:uid`,
      index + 1,
    );
  }
  await Promise.all([
    redis.set('global:nextPostId', 8),
    redis.sadd('uid:1:friends', 2),
    redis.sadd('uid:2:friends', 1, 99),
    redis.sadd('uid:2:friendrequests', 3),
    redis.rpush(
      'uid:1:statuses',
      '8|1|a|b\n12|1500000300',
      Buffer.from('1|caf\xe9|1500000000', 'latin1'),
      'junk',
    ),
    redis.rpush('status:8:comments', '2|same|1500000400', '2|same|1500000400'),
    redis.sadd('status:8:likes', 2, 3),
    redis.set('status:8:likesCount', 7),
    redis.rpush('uid:1:messages', '2|third|1500000900', '2|first|1500000700'),
    redis.rpush('uid:2:messages', '1|second|1500000800'),
  ]);
  await redis.acl('SETUSER', 'reader', 'on', 'nopass', '~*', '+@read', '+@connection', '+info');
  const reader = new Redis(server.url, { username: 'reader', password: 'any' });
  onTestFinished(async () => {
    for (const connection of [redis, reader]) connection.disconnect();
    await server.remove();
  });
  return new ClassicSource(reader);
}

async function importInto({ fakebook }, source) {
  const notes = [];
  const run = new ClassicImport(fakebook.system.store, fakebook.system.loader.passwords, source, (note) =>
    notes.push(note),
  );
  await run.addAccounts(await source.accounts(), () => {});
  await run.addContent(() => {});
  await fakebook.rebuild();
  return { added: run.added, notes };
}

async function expectWhole({ fakebook }) {
  const { accounts, feeds, profiles } = fakebook;
  const { inbox } = fakebook.messages;
  const [mo, nia, again] = await Promise.all([
    accounts.authenticate('mo+classic1@example.org', 'pw'),
    accounts.authenticate('nia@example.org', 'añejo'),
    accounts.authenticate('mo@example.org', 'newer'),
  ]);
  expect((await feeds.news(nia)).items).toMatchObject([
    {
      text: 'a|b\n12',
      audience: 'members',
      publishedAt: 1_500_000_300_000,
      likeCount: 2,
      comments: { count: 2 },
    },
    { text: 'café' },
  ]);
  expect((await inbox.get(mo, 1)).messages.map(({ text }) => text)).toEqual(['first', 'second', 'third']);
  expect((await profiles.get(nia, again)).standing).toBe('asking');
  expect(await fakebook.check()).toEqual([]);
}

test('a classic database arrives whole, what is odd is reported, and a second run adds nothing', async () => {
  const [network, source] = [await openNetwork(), await classicDatabase()];
  const { notes } = await importInto(network, source);
  await expectWhole(network);
  expect(notes.join('\n')).toMatch(/shares mo@example.org.*unreadable.*account 99/s);
  expect(new Set(Object.values((await importInto(network, source)).added))).toEqual(new Set([0]));
  await expectWhole(network);
});

test('an import that dies after any write is finished by the next', async () => {
  const source = await classicDatabase();
  for (const writes of [0, 3, 5, 6, 10, 11]) {
    const network = await openNetwork();
    const hset = network.redis.hset.bind(network.redis);
    let left = writes;
    const spy = vi
      .spyOn(network.redis, 'hset')
      .mockImplementation((...args) => (left-- > 0 ? hset(...args) : Promise.reject(new Error('Died'))));
    await expect(importInto(network, source)).rejects.toThrow('Died');
    spy.mockRestore();
    await importInto(network, source);
    await expectWhole(network);
  }
});

test.each([
  ['7|3|hi|100', 9, { postId: 7, text: 'hi' }],
  ['3|3|hi|100', 9, { postId: 3, text: 'hi' }],
  ['3|3|hi|100', 0, { postId: undefined, text: '3|hi' }],
  ['3|4|hi|100', 9, { postId: undefined, text: '4|hi' }],
  ['3|3|100', 9, { postId: undefined, text: '3' }],
])('the status %j of account 3, with %i post ids given out, is %j', (line, lastPostId, status) => {
  expect(parseStatus(line, 3, lastPostId)).toMatchObject(status);
});
