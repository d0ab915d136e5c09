import { expect, onTestFinished, test, vi } from 'vitest';
import { createLog } from '../../../src/platform/log.ts';
import { isOutage } from '../../../src/platform/redis/outage.ts';
import { openNetwork } from '../../support/fakebook.ts';
import { startRedis } from '../../support/redis.ts';

/** Runs an action up to its first call of a method, where it stops for good, as if its process had died. */
function dieAt(owner, method, action) {
  return new Promise((resolve, reject) => {
    vi.spyOn(owner, method).mockImplementationOnce(() => {
      resolve(undefined);
      return new Promise(() => {});
    });
    action().then(() => reject(new Error(`${method} was never called`)), reject);
  });
}

test('a post whose request died before its job was queued reaches friends after the sweep', async () => {
  const { fakebook, friends, feedTexts, settle } = await openNetwork();
  const [ada, ben] = await friends('Ada', 'Ben');
  await feedTexts(ben);
  await dieAt(fakebook.system.tasks.queue, 'add', () => fakebook.posts.publish(ada, { text: 'Hello' }));
  expect(await feedTexts(ben)).toEqual([]);
  await fakebook.system.tasks.sweep(Infinity);
  await settle();
  expect(await feedTexts(ben)).toEqual(['Hello']);
  expect(await fakebook.check()).toEqual([]);
});

test('workers sweep up abandoned marks by themselves', async () => {
  const { fakebook, friends, settle, redis, keys } = await openNetwork();
  const [ada, ben] = await friends('Ada', 'Ben');
  const { id } = await fakebook.posts.publish(ada, { text: 'Hello' });
  await dieAt(fakebook.system.tasks.queue, 'add', () => fakebook.posts.reactions.like(ben, id));
  const [mark] = await redis.zrange(keys.outbox, '0', '-1');
  await redis.zincrby(keys.outbox, -60_000, mark);
  await settle();
  expect(await fakebook.notifications.list(ada)).toMatchObject([{ kind: 'like' }]);
});

test('a mark whose write never happened changes nothing', async () => {
  const { fakebook, member, feedTexts, settle } = await openNetwork();
  const ada = await member('Ada');
  await dieAt(fakebook.system.store, 'run', () => fakebook.posts.publish(ada, { text: 'Hello' }));
  await fakebook.system.tasks.sweep(Infinity);
  await settle();
  expect(await feedTexts(ada)).toEqual([]);
  expect(await fakebook.check()).toEqual([]);
});

test('an acceptance that died halfway still brings the new friend’s posts and the notification', async () => {
  const { fakebook, members, feedTexts, settle, redis } = await openNetwork();
  const [ada, ben] = await members('Ada', 'Ben');
  await fakebook.posts.publish(ben, { text: 'Hello' });
  await fakebook.friendships.request(ada, ben);
  await feedTexts(ada);
  await dieAt(redis, 'del', () => fakebook.friendships.accept(ben, ada));
  await fakebook.system.tasks.sweep(Infinity);
  await settle();
  expect(await feedTexts(ada)).toEqual(['Hello']);
  expect(await fakebook.notifications.list(ada)).toMatchObject([{ kind: 'accepted' }]);
});

test('a request that died halfway is not later announced as an acceptance', async () => {
  const { fakebook, members, settle, redis } = await openNetwork();
  const [ada, ben] = await members('Ada', 'Ben');
  await dieAt(redis, 'del', () => fakebook.friendships.request(ada, ben));
  await fakebook.friendships.accept(ben, ada);
  await fakebook.system.tasks.sweep(Infinity);
  await settle();
  expect(await fakebook.notifications.list(ben)).toEqual([]);
});

test('while Redis is down calls fail as an outage, and afterwards writes and jobs go on', async () => {
  const server = await startRedis();
  onTestFinished(() => server.remove());
  const { fakebook, friends, feedTexts, settle } = await openNetwork({
    redisUrl: server.url,
    log: createLog('silent'),
  });
  const [ada, ben] = await friends('Ada', 'Ben');
  await feedTexts(ben);
  await settle();

  await server.stop();
  await expect(fakebook.posts.publish(ada, { text: 'Lost' })).rejects.toSatisfy(isOutage);
  await expect(fakebook.accounts.sessions.start(ada)).rejects.toSatisfy(isOutage);
  await expect(fakebook.notifications.open(ada)).rejects.toSatisfy(isOutage);
  await server.start();
  await vi.waitFor(() => fakebook.ping(), { timeout: 20_000 });
  await fakebook.posts.publish(ada, { text: 'Back' });
  await expect.poll(() => feedTexts(ben)).toEqual(['Back']);
});
