import { expect, onTestFinished, test } from 'vitest';
import { checkRedis } from '../../src/commands/doctor/redis.ts';
import { createLog } from '../../src/platform/log.ts';
import { commandLine } from '../support/command.ts';
import { openNetwork } from '../support/fakebook.ts';
import { startRedis } from '../support/redis.ts';

/** On a Redis of its own, because some of these tests change its configuration. */
async function clinic() {
  const redis = await startRedis();
  onTestFinished(() => redis.remove());
  const network = await openNetwork({ redisUrl: redis.url, prefix: '', log: createLog('silent') });
  return { ...network, ...commandLine({ REDIS_URL: redis.url }) };
}

test('a post that is still on its way to a feed is no finding', async () => {
  const { fakebook, friends, feed, run } = await clinic();
  const [ada, ben] = await friends('Ada', 'Ben');
  await feed(ben);
  await fakebook.posts.publish(ada, { text: 'Picnic on Sunday' });
  expect(await fakebook.check()).not.toEqual([]);

  expect(await run(['doctor'])).toMatchObject({
    stdout: 'Found nothing wrong in a network of 2 members.\n',
    exitCode: 0,
  });
});

test('doctor finds lost indexes, and rebuild brings them back', async () => {
  const { fakebook, redis, keys, member, settle, run } = await clinic();
  const ada = await member('Ada');
  const post = await fakebook.posts.publish(ada, { text: 'Picnic on Sunday' });
  await settle();
  await redis.del(keys.nameIndex, keys.authored(ada));

  const { stdout, exitCode } = await run(['doctor']);
  expect(stdout).toContain(`Member ${ada} cannot be found by name.`);
  expect(stdout).toContain(`Post ${post.id} is missing from a timeline`);
  expect(exitCode).toBe(1);

  expect((await run(['rebuild'])).exitCode).toBe(0);
  expect((await run(['doctor'])).exitCode).toBe(0);
});

test('a job that failed for good is a finding, until rebuild queues it again', async () => {
  const { fakebook, settle, run } = await clinic();
  await settle();
  const { queue } = fakebook.system.tasks;
  await queue.add('unknown', {}, { attempts: 1 });
  await expect.poll(() => queue.getFailedCount()).toBe(1);
  expect((await run(['doctor'])).stdout).toContain('1 background job failed');

  fakebook.system.tasks.define('unknown', async () => {});
  await run(['rebuild']);
  await settle();
  expect((await run(['doctor'])).exitCode).toBe(0);
});

test('a Redis that can lose data, and settings that do not fit together, are findings', async () => {
  const { redis, run } = await clinic();
  await redis.config('SET', 'maxmemory-policy', 'allkeys-lru');
  await redis.config('SET', 'appendonly', 'no');

  const { stdout, exitCode } = await run(['doctor'], { TRUST_PROXY: 'on', HOST: '0.0.0.0' });
  expect(stdout).toMatch(/TRUST_PROXY.*\n.*noeviction.*\n.*appendonly.*\nFound 3 problems/);
  expect(exitCode).toBe(1);
});

test.each([
  ['redis_version:5.0.14', [expect.stringContaining('6.0.6 or newer')]],
  ['redis_version:6.0.16', []],
  ['redis_version:10.0.0', []],
  ['used_memory:95\r\nmaxmemory:100', [expect.stringContaining('nearly full')]],
  ['aof_last_write_status:err', [expect.stringContaining('disk')]],
])('judges a Redis that reports %j', (info, findings) => {
  expect(checkRedis(info)).toEqual(findings);
});
