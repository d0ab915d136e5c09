import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { FORMAT } from '../../../src/fakebook/storage/format.ts';
import { packagePath } from '../../../src/platform/package.ts';
import { newFolder, restored } from '../../support/backups.ts';
import { openNetwork } from '../../support/fakebook.ts';

test('a migration that was interrupted resumes, and its one backup is of the data before it', async () => {
  const dataDir = newFolder();
  const { fakebook, redis, keys, member } = await openNetwork({ dataDir });
  const ada = await member('Ada');
  const rename = vi.fn(() => redis.hset(keys.account(ada), 'name', 'Changed'));
  async function crashOnce(_store, { cursor, save }) {
    if (cursor === 'half') return;
    await save('half');
    throw new Error('crash');
  }
  const plan = {
    format: FORMAT + 2,
    migrations: [
      { to: FORMAT + 1, run: rename },
      { to: FORMAT + 2, run: crashOnce },
    ],
  };
  await expect(fakebook.admin.backups.upgrade(plan)).rejects.toThrow('crash');
  await fakebook.admin.backups.upgrade(plan);
  expect(rename).toHaveBeenCalledOnce();
  expect(await redis.get(keys.format)).toBe(String(FORMAT + 2));
  expect(await redis.exists(keys.migration)).toBe(0);

  const backups = await readdir(join(dataDir, 'backups'));
  expect(backups).toHaveLength(1);
  const before = await restored(join(dataDir, 'backups', backups[0]));
  expect(await before.redis.hget(before.keys.account(ada), 'name')).toBe('Ada');
});

test('two processes that start together migrate once', async () => {
  const dataDir = newFolder();
  const one = await openNetwork({ dataDir });
  const other = await openNetwork({ dataDir, prefix: one.prefix });
  const run = vi.fn();
  const plan = { format: FORMAT + 1, migrations: [{ to: FORMAT + 1, run }] };
  await Promise.all([one, other].map(({ fakebook }) => fakebook.admin.backups.upgrade(plan)));
  expect(run).toHaveBeenCalledOnce();
});

test('a feed of format 1, which was scored oldest first, is not misread', async () => {
  const dataDir = newFolder();
  const { fakebook, redis, keys, prefix, member } = await openNetwork({ dataDir });
  const ada = await member('Ada');
  for (const text of ['First', 'Second']) {
    const { id, publishedAt } = await fakebook.posts.publish(ada, { text });
    await redis.zadd(keys.feed(ada), -1, 'floor', publishedAt, id);
  }
  await redis.set(keys.format, 1);
  const upgraded = await openNetwork({ dataDir, prefix });
  expect(await upgraded.feedTexts(ada)).toEqual(['Second', 'First']);
});

test('comments and messages of format 3 are found, and posts by their author', async () => {
  const { fakebook } = await restored(packagePath('test/fixtures/format-3.fakebook'));
  const { comments, messages, posts } = fakebook.search;
  const [ada, ben, cy] = [1, 2, 3];
  expect((await comments.find(ada, 'lovely')).items).toMatchObject([{ text: 'Lovely' }]);
  expect((await messages.find(ben, 'psst')).items).toMatchObject([{ text: 'Psst' }]);
  expect((await messages.find(cy, 'psst')).items).toEqual([]);
  expect((await posts.find(ben, 'picnic', undefined, { authorId: ada })).items).toHaveLength(1);
});

test('posts and names of format 2 are found by today’s words, and leave none behind', async () => {
  const { fakebook, redis, keys, settle } = await restored(
    packagePath('test/fixtures/format-2-words.fakebook'),
  );
  const ada = 1;
  for (const query of ['ספר', '🇫🇷', 'مرحبا'])
    expect((await fakebook.search.posts.find(ada, query)).items, query).toHaveLength(4);
  expect(await fakebook.search.people.find(ada, 'محمد')).toMatchObject([{ id: ada }]);
  expect(await fakebook.check()).toEqual([]);

  for (const id of [1, 2, 3, 4]) await fakebook.posts.delete(ada, id);
  await fakebook.accounts.updateProfile(ada, { name: 'A', surname: '' });
  await settle();
  const indexes = [
    keys.sharedWords,
    keys.words(ada, 'me'),
    keys.words(ada, 'friends'),
    keys.groupShelf(1, 'words'),
  ];
  for (const key of indexes) expect(await redis.zrange(key, '0', '-1')).toEqual([]);
  expect(await redis.zrange(keys.nameIndex, '0', '-1')).toEqual(['^a 1']);
});
