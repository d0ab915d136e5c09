import { expect, onTestFinished, test, vi } from 'vitest';
import { startWorkers } from '../../src/jobs/workers.ts';
import { Restarts, waitAfter } from '../../src/platform/backoff.ts';
import { S3Outage } from '../../src/platform/files/s3-client.ts';
import { createLog } from '../../src/platform/log.ts';
import { openNetwork } from '../support/fakebook.ts';
import { startRedis } from '../support/redis.ts';
import { openSite } from '../support/site.ts';
import { versionedBucket } from '../support/versioned-bucket.ts';

function keptLog() {
  const lines = [];
  return { lines, log: createLog('warn', { write: (line) => lines.push(JSON.parse(line)) }) };
}

function work(fakebook) {
  const workers = startWorkers(fakebook);
  onTestFinished(() => workers.close());
}

test('waits double up to a ceiling, and differ from caller to caller', () => {
  for (const [failures, longest] of [
    [1, 100],
    [3, 400],
    [5000, 1000],
  ]) {
    const waits = Array.from({ length: 100 }, () => waitAfter(failures, { firstMs: 100, longestMs: 1000 }));
    expect(waits.filter((wait) => wait < longest / 2 || wait > longest)).toEqual([]);
    expect(new Set(waits).size).toBeGreaterThan(10);
  }
});

test('a child that keeps dying is given up, and one that ran a while is restarted at once', () => {
  const restarts = new Restarts();
  const waits = Array.from({ length: 25 }, () => restarts.nextWait());
  expect(waits.indexOf(undefined)).toBe(24);
  expect(waits[23]).toBeGreaterThan(60_000);
  expect(restarts.nextWait(Date.now() + 3_600_000)).toBeLessThanOrEqual(100);
});

test('a job that S3 refuses for good asks once, is logged, and waits on the health page', async () => {
  const [bucket, { lines, log }] = [await versionedBucket(), keptLog()];
  const site = await openSite({}, { files: bucket.store, log });
  const ada = await site.member('Ada');
  const { tasks } = site.fakebook.system;
  bucket.refuses = vi.fn(() => true);
  await tasks.define('tidy', () => bucket.store.delete('photos/1')).enqueue({});
  work(site.fakebook);
  await expect.poll(() => lines).toMatchObject([{ msg: 'job failed, and is given up', task: 'tidy' }]);
  expect(bucket.refuses).toHaveBeenCalledOnce();
  expect((await ada.opens('/admin/health')).words).toContain('403 AccessDenied');
});

test.each([
  ['a fault of ours', 8, new TypeError('oops')],
  ['S3 answering 503', 16, new S3Outage('SlowDown', 503)],
  ['S3 refusing connections', 16, new S3Outage('ECONNREFUSED')],
  ['a mail server refusing connections', 16, new Error('connect ECONNREFUSED')],
])('after %s a job is tried %i times', async (_, tries, error) => {
  const { fakebook } = await openNetwork({ log: createLog('silent') });
  const handler = vi.fn().mockRejectedValue(error);
  await fakebook.system.tasks.define('tidy', handler).enqueue({}, { backoff: 0 });
  work(fakebook);
  await expect.poll(() => fakebook.system.tasks.queue.getFailedCount()).toBe(1);
  expect(handler).toHaveBeenCalledTimes(tries);
});

test('a job that waits for another try is shown to the admin and to doctor', async () => {
  const site = await openSite({}, { log: createLog('silent') });
  const ada = await site.member('Ada');
  const task = site.fakebook.system.tasks.define('tidy', () => Promise.reject(new S3Outage('SlowDown', 503)));
  await task.enqueue({}, { backoff: 600_000 });
  work(site.fakebook);
  const trouble = 'The job tidy failed, and will be tried again: Cannot use the S3 store (503 SlowDown).';
  await expect.poll(() => site.fakebook.admin.health.problems()).toEqual([trouble]);
  expect((await ada.opens('/admin/health')).refusal).toContain(trouble);
});

test('old marks are reported, and one that cannot be read holds up no other', async () => {
  const { fakebook, redis, keys } = await openNetwork();
  await redis.zadd(keys.outbox, 1, '{torn', 2, JSON.stringify({ name: 'tidy', payload: {} }));
  expect(await fakebook.admin.health.problems()).toEqual([expect.stringContaining('has waited minutes')]);
  await fakebook.system.tasks.sweep();
  const jobs = await fakebook.system.tasks.queue.getWaiting();
  expect(jobs.map(({ name }) => name).sort()).toEqual(['tidy', 'unreadable-mark']);
});

test('losing Redis is logged once, as is its return, and so is a sweep that fails', async () => {
  const [server, { lines, log }] = [await startRedis(), keptLog()];
  onTestFinished(() => server.remove());
  const { settle } = await openNetwork({ redisUrl: server.url, log });
  await settle();
  const messages = () => lines.map(({ msg }) => msg);
  await server.kill();
  await expect.poll(messages).toContain('sweep put off');
  await server.start();
  await expect
    .poll(() => messages().filter((message) => message.startsWith('Redis')))
    .toEqual(['Redis cannot be reached. Trying again.', 'Redis is back.']);
});
