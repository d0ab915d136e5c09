import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../support/live.ts';
import { startRedis } from '../support/redis.ts';
import { openSite } from '../support/site.ts';

/** Signals arrive in order, so once this one is heard, any before it would have been. */
async function flush(site, sender, recipient, stream) {
  await site.settle();
  await sender.does(`/users/${recipient.id}/messages`, { text: 'Marker' });
  await stream.hears({ kind: 'conversation' });
}

test('a friend hears of a post, a like and a message, with new badges', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const post = await ada.posts('Hello');
  const stream = await listen(site, ada, [post]);

  await ben.posts('News');
  await stream.hears({ kind: 'feed' });
  await ben.does(`/posts/${post}/like`);
  await stream.hears({ kind: 'post', postId: post });
  await ben.does(`/users/${ada.id}/messages`, { text: 'Line\n\ndata: two' });
  await stream.hears({ unread: { number: 1, from: 'Ben', text: 'Line data: two' } });
  await stream.hears({ badges: { requests: 0, messages: 1, notifications: 1 } });
});

test('watching a post that one may not see tells nothing, not even that it exists', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const stan = await site.member('Stan');
  const post = await ada.posts('For friends');
  const stream = await listen(site, stan, [post, 999]);
  await ben.comments(post, 'Hello');
  await ada.posts('More');
  await ada.does(`/users/${ben.id}/messages`, { text: 'Private' });
  await flush(site, ada, stan, stream);

  const [{ changed }] = stream.of('ready');
  expect(changed[post]).toBe(changed[999]);
  expect([...stream.of('post'), ...stream.of('feed')]).toEqual([]);
  expect(JSON.stringify(stream.events)).not.toContain('Private');
});

test('a former friend is told once to drop a post, and hears no more of it', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const post = await ada.posts('For friends');
  const stream = await listen(site, ben, [post]);
  await ada.does(`/friends/${ben.id}/remove`);
  for (const text of ['One', 'Two', 'Three']) await ada.comments(post, text);
  await flush(site, ada, ben, stream);
  expect(stream.of('post')).toHaveLength(1);
});

test('a stream ends with its session, and no other does', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  const [adas, bens] = [await listen(site, ada), await listen(site, ben)];
  await ada.does('/logout');
  await adas.hears({ kind: 'end' });
  await expect.poll(() => [adas.isOpen, bens.isOpen]).toEqual([false, true]);
});

test('streams share one subscriber, and end when Redis goes so that browsers catch up', async () => {
  const redis = await startRedis();
  onTestFinished(() => redis.remove());
  const site = await openSite({}, { redisUrl: redis.url });
  const streams = await Promise.all(
    (await site.members('Ada', 'Ben', 'Cy')).map((member) => listen(site, member)),
  );
  expect(await site.redis.pubsub('NUMSUB', site.fakebook.system.store.liveChannel)).toContain(1);
  await redis.kill();
  await expect.poll(() => streams.some((stream) => stream.isOpen)).toBe(false);
  await redis.start();
});

test('a reader who stops reading is dropped', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  await ben.does(`/users/${ada.id}/messages`, { text: '😀'.repeat(200) });
  // A corked socket is one whose far end takes nothing, without the megabytes that fill the kernel's buffers.
  const accepted = once(site.server, 'request');
  const socket = connect(site.server.address().port, '127.0.0.1').on('error', () => {});
  onTestFinished(() => void socket.destroy());
  socket.write(`GET /live HTTP/1.1\r\nHost: here\r\nCookie: ${ada.cookie}\r\n\r\n`);
  const [request] = await accepted;
  await once(socket, 'data');
  request.socket.cork();

  expect(site.fakebook.notifications.live.count).toBe(1);
  for (let n = 0; n < 200; n++) await site.fakebook.messages.markSeen(ben.id, 1, 1);
  await expect.poll(() => site.fakebook.notifications.live.count).toBe(0);
});
