import { readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Worker } from 'bullmq';
import { expect, onTestFinished, test, vi } from 'vitest';
import { writeBackupFile } from '../../../../src/fakebook/operations/backups/backup-file.ts';
import { WatchedMaster } from '../../../../src/fakebook/operations/backups/watched-master.ts';
import { FORMAT } from '../../../../src/fakebook/storage/format.ts';
import { QUEUE_NAME } from '../../../../src/fakebook/storage/tasks.ts';
import { packagePath } from '../../../../src/platform/package.ts';
import { backUp, newFolder, restored } from '../../../support/backups.ts';
import { atOnce, freshPrefix, openNetwork, PASSWORD } from '../../../support/fakebook.ts';
import { startRedis } from '../../../support/redis.ts';

const fixtureOf = (format) => packagePath(`test/fixtures/format-${format}.fakebook`);
const FIXTURE = fixtureOf(FORMAT);
const FORMATS = Array.from({ length: FORMAT }, (_, index) => index + 1);

async function ownRedis() {
  const redis = await startRedis();
  onTestFinished(() => redis.remove());
  return redis.url;
}

test.each(FORMATS)(
  'the backup of format %i opens, with its members, posts, photo and pending job',
  async (format) => {
    const { fakebook, redis, keys, feed, settle } = await restored(fixtureOf(format));
    expect(await fakebook.system.tasks.backlog()).toBeGreaterThan(0);
    await settle();
    expect(await fakebook.accounts.count()).toBe(3);
    const posts = await feed(2);
    expect(posts.map(({ text }) => text)).toEqual(['', 'Tea or coffee?', 'Picnic 🧺']);
    const open = await fakebook.photos.find(2, { kind: 'post', id: 1 }, posts[2].photos[0].id, 'large');
    expect((await (await open()).content.toArray()).length).toBeGreaterThan(0);
    expect(await redis.hlen(keys.commentRecords(1))).toBe(2);
    expect(await redis.zcard(keys.messages(1))).toBe(1);
    expect(await redis.hget(keys.group(1), 'name')).toBe('Singers');
    expect(await fakebook.search.people.find(1, 'cy')).toMatchObject([{ id: 3 }]);
    expect(await fakebook.check()).toEqual([]);
  },
);

test('large keys and expiry times come back as they were, from a file that only its owner can read', async () => {
  const network = await openNetwork({ dataDir: newFolder() });
  const { redis, keys } = network;
  const items = Array.from({ length: 3000 }, (_, n) => `é\n\u2028${n}`);
  await redis.rpush(keys.audit, ...items);
  await redis.zadd(keys.sharedWords, ...items.flatMap((item, n) => [n ? n / 7 : '-inf', item]));
  await redis.set(keys.submission('abc'), '1', 'EX', 5000);
  const path = await backUp(network);
  expect((await stat(path)).mode & 0o777).toBe(0o600);
  expect(await readdir(dirname(path))).toHaveLength(1);

  const copy = await restored(path);
  const words = (of) => of.redis.zrange(of.keys.sharedWords, '0', '-1', 'WITHSCORES');
  expect(await copy.redis.lrange(copy.keys.audit, 0, -1)).toEqual(items);
  expect(await words(copy)).toEqual(await words(network));
  expect(await copy.redis.ttl(copy.keys.submission('abc'))).toBeGreaterThan(4000);
});

test('a backup made while members write holds one instant', async () => {
  const network = await openNetwork({ redisUrl: await ownRedis(), dataDir: newFolder() });
  const { fakebook, keys } = network;
  const ids = await network.friends('Ada', 'Ben', 'Cy', 'Di');
  await network.settle();
  const counters = Array.from({ length: 2000 }, (_, n) => keys.submission(`counter${n}`));
  await Promise.all(counters.map((key) => network.redis.set(key, 0)));
  let isWriting = true;
  const writers = atOnce(4, async (index) => {
    for (let n = index; isWriting; n += 4) {
      const [from, to] = [counters[n % 2000], counters[(n * 7 + 1001) % 2000]];
      await fakebook.system.store.atomically((multi) => multi.decrby(from, n).incrby(to, n));
      const post = await fakebook.posts.publish(ids[index], { text: `Post ${n}` });
      await fakebook.comments.add(ids[0], post.id, { text: 'Hello' });
    }
  });
  const path = await backUp(network).finally(() => (isWriting = false));
  await writers;

  const copy = await restored(path);
  const counts = await Promise.all(
    counters.map((_, n) => copy.redis.get(copy.keys.submission(`counter${n}`))),
  );
  expect(counts.some((count) => count !== '0')).toBe(true);
  expect(counts.reduce((sum, count) => sum + Number(count), 0)).toBe(0);
  await copy.fakebook.system.tasks.sweep(Number.MAX_SAFE_INTEGER);
  await copy.settle();
  expect(await copy.fakebook.check()).toEqual([]);
});

test('a job that was running is waiting after a restore', async () => {
  const network = await openNetwork({ dataDir: newFolder() });
  await network.fakebook.system.tasks.queue.add('anything', {});
  const connection = network.fakebook.system.store.backgroundConnection();
  const worker = new Worker(QUEUE_NAME, null, { connection, prefix: network.keys.queuePrefix });
  onTestFinished(() => worker.close(true).then(() => connection.disconnect()));
  await worker.getNextJob('token');
  const { queue } = (await restored(await backUp(network))).fakebook.system.tasks;
  expect(await queue.getJobCounts('active', 'waiting')).toMatchObject({ active: 0, waiting: 1 });
});

test('a network with no prefix neither backs up nor erases its neighbours', async () => {
  const redisUrl = await ownRedis();
  const [ours, ...neighbours] = await Promise.all(
    ['', 'town:', 'token:'].map((prefix) => openNetwork({ redisUrl, prefix, dataDir: newFolder() })),
  );
  for (const network of [ours, ...neighbours]) await network.member('Ada');
  const path = await backUp(ours);
  const copy = await restored(path);
  expect(await copy.redis.exists(copy.keys.session('uid:1'))).toBe(0);
  await ours.member('Ben');
  await restored(path, { redisUrl, prefix: '', replace: true });
  for (const { fakebook } of [ours, ...neighbours]) expect(await fakebook.accounts.count()).toBe(1);
});

test('a truncated, altered or foreign file is named as such', async () => {
  const [whole, path] = [await readFile(FIXTURE), join(newFolder(), 'bad')];
  const flipped = (at) => whole.map((byte, index) => (index === at ? byte ^ 1 : byte));
  for (const [bytes, words] of [
    [whole.subarray(0, -1), 'truncated'],
    [whole.subarray(0, 500), 'truncated'],
    ['', 'truncated'],
    [flipped(500), 'altered'],
    [flipped(0), 'altered'],
    [PASSWORD, 'not a Fakebook backup'],
  ]) {
    await writeFile(path, bytes);
    await expect(restored(path)).rejects.toThrow(words);
  }
});

test.each([
  [{ kind: 'header', format: FORMAT + 1, madeAt: 0 }, 'Upgrade Fakebook'],
  [{ kind: 'file', name: 'photos/../outside' }, 'cannot be read'],
  [{ kind: 'key', name: 'other:uid:1', type: 'string', values: ['1'] }, 'does not know'],
])('a backup that holds %j is refused', async (entry, words) => {
  const path = join(newFolder(), 'bad');
  await writeBackupFile(path, [[{ kind: 'header', format: FORMAT, madeAt: 0 }, entry]]);
  await expect(restored(path)).rejects.toThrow(words);
});

test('a network with members is replaced only on request, and never while it is served', async () => {
  const { prefix, member, settle, close } = await openNetwork();
  await member('Zed');
  await expect(restored(FIXTURE, { prefix })).rejects.toThrow('--replace');
  await settle();
  await expect(restored(FIXTURE, { prefix, replace: true })).rejects.toThrow('being served');
  await close();
  const { fakebook } = await restored(FIXTURE, { prefix, replace: true });
  expect(await fakebook.accounts.count()).toBe(3);
});

test('an interrupted restore cannot be opened until it has been run again', async () => {
  const prefix = freshPrefix();
  const files = { put: () => Promise.reject(new Error('disk full')) };
  await expect(restored(FIXTURE, { prefix, files })).rejects.toThrow('disk full');
  await expect(openNetwork({ prefix })).rejects.toThrow('has not finished');
  expect(await (await restored(FIXTURE, { prefix })).fakebook.accounts.count()).toBe(3);
});

test('a network that is never quiet is backed up under a pause, and can be written to afterwards', async () => {
  const network = await openNetwork({ redisUrl: await ownRedis(), dataDir: newFolder() });
  const { redis, keys } = network;
  const { countChanged } = WatchedMaster.prototype;
  const pause = vi.spyOn(WatchedMaster.prototype, 'pauseWrites');
  vi.spyOn(WatchedMaster.prototype, 'countChanged').mockImplementation(async function () {
    if (pause.mock.calls.length === 0) await redis.incr(keys.nextPostId);
    return countChanged.call(this);
  });
  onTestFinished(() => vi.restoreAllMocks());
  const copy = await restored(await backUp(network));
  expect(await redis.info('commandstats')).toContain('client|unpause:calls=1');
  expect(await redis.incr(keys.nextPostId)).toBe(await copy.redis.incr(copy.keys.nextPostId));
});
