import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { FORMAT } from '../../../src/redis/format.ts';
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
  await expect(fakebook.backups.upgrade(plan)).rejects.toThrow('crash');
  await fakebook.backups.upgrade(plan);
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
  await Promise.all([one, other].map(({ fakebook }) => fakebook.backups.upgrade(plan)));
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
