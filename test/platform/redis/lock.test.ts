import { expect, test } from 'vitest';
import { holdLock } from '../../../src/platform/redis/lock.ts';
import { openNetwork } from '../../support/fakebook.ts';

async function openLock() {
  const { fakebook, redis, keys } = await openNetwork();
  const lock = {
    key: keys.lock('backup'),
    expiresAfterMs: 30_000,
    patienceMs: 0,
    failure: () => new Error('Not held'),
  };
  return { hold: (work) => holdLock(fakebook.system.store, lock, work), expire: () => redis.del(lock.key) };
}

test('a lock has one holder at a time, and is free once their work ends', async () => {
  const { hold } = await openLock();
  await hold(async (confirm) => {
    await expect(hold(async () => {})).rejects.toThrow('Not held');
    await confirm();
  });
  expect(await hold(async () => 'mine')).toBe('mine');
});

test('a lock that expired is lost, though whoever had it in between has finished', async () => {
  const { hold, expire } = await openLock();
  await hold(async (confirm) => {
    await expire();
    await hold(async () => {});
    await expect(confirm()).rejects.toThrow('Not held');
  });
});
