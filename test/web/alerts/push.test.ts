import { createECDH, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import ece from 'http_ece';
import { expect, onTestFinished, test } from 'vitest';
import { isPushService } from '../../../src/fakebook/delivery/alerts/push-services.ts';
import { atOnce, openNetwork } from '../../support/fakebook.ts';
import { openSite } from '../../support/site.ts';

/** A push service on loopback, with the keys of the browser behind it. */
async function openReceiver() {
  const privateKey = createECDH('prime256v1');
  const keys = { p256dh: privateKey.generateKeys('base64url'), auth: randomBytes(16).toString('base64url') };
  const receiver = { keys, status: 201, received: [], origin: '' };
  const server = createServer(async (req, res) => {
    const plain = ece.decrypt(await buffer(req), { version: 'aes128gcm', privateKey, authSecret: keys.auth });
    const { authorization, urgency } = req.headers;
    receiver.received.push({ ...JSON.parse(plain), authorization, urgency });
    res.writeHead(receiver.status, { Location: '/elsewhere', Connection: 'close' }).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  receiver.origin = `http://127.0.0.1:${server.address().port}`;
  return receiver;
}

async function openScene() {
  const receiver = await openReceiver();
  const site = await openSite({}, { pushOrigins: [receiver.origin] });
  const [ada, ben] = await site.friends('Ada', 'Ben');
  await site.settle();
  await ada.does('/settings/push', { endpoint: `${receiver.origin}/ada`, ...receiver.keys });

  async function writes(text) {
    const location = await ben.does(`/users/${ada.id}/messages`, { text });
    await site.settle();
    return /\/messages\/\d+/.exec(location)[0];
  }
  return { ...site, ada, ben, receiver, writes, push: site.fakebook.notifications.alerts.push };
}

test('a message and a notification each reach the device once, encrypted and signed', async () => {
  const { ada, ben, receiver, writes, push, settle } = await openScene();
  const path = await writes('Tea at four?');
  await ben.comments(await ada.posts('Picnic'), 'Yes');
  await atOnce(4, () => push.nudge([ada.id]));
  await settle();
  expect(receiver.received).toMatchObject([
    { title: 'Ben wrote to you', body: 'Tea at four?', path, urgency: 'high' },
    { title: 'Ben commented on your post', body: 'Picnic', urgency: 'normal' },
  ]);
  expect(receiver.received[0].authorization).toContain(`k=${await push.publicKey()}`);
});

test('a push whose job was lost before it was sent is still news, and is sent once', async () => {
  const { ada, ben, fakebook, receiver, push, settle } = await openScene();
  const retries = async () =>
    (await fakebook.system.tasks.queue.getDelayed()).filter((job) => job.failedReason);
  receiver.status = 503;
  await ben.does(`/users/${ada.id}/messages`, { text: 'Hello' });
  await expect.poll(retries).toHaveLength(1);
  await (await retries())[0].remove();
  receiver.status = 201;
  for (const _nudge of [1, 2]) {
    await push.nudge([ada.id]);
    await settle();
    expect(receiver.received).toMatchObject([{ body: 'Hello' }, { body: 'Hello' }]);
  }
});

test('what an earlier release pushed is not pushed again', async () => {
  const { ada, receiver, writes, push, settle, redis, keys } = await openScene();
  await writes('Hello');
  const [[field, told]] = Object.entries(await redis.hgetall(keys.alerts(ada.id)));
  await redis.hdel(keys.alerts(ada.id), field);
  await redis.hset(keys.alerts(ada.id), 'pushed', told);
  await push.nudge([ada.id]);
  await settle();
  await writes('Again');
  expect(receiver.received).toMatchObject([{ body: 'Hello' }, { body: 'Again' }]);
});

test('a muted conversation is silent', async () => {
  const { ada, receiver, writes } = await openScene();
  await ada.does(`${await writes('One')}/mute`);
  await writes('Two');
  expect(receiver.received).toHaveLength(1);
});

test('a device gets nothing once its session has ended', async () => {
  const { ada, receiver, writes } = await openScene();
  await ada.does('/logout');
  await writes('Hello');
  expect(receiver.received).toEqual([]);
});

test.each([404, 410])('a subscription that answers %i is dropped', async (status) => {
  const { ada, receiver, writes, push } = await openScene();
  receiver.status = status;
  await writes('Hello');
  expect((await push.subscriptions(ada.id)).size).toBe(0);
});

test('a redirect is not followed', async () => {
  const { receiver, writes } = await openScene();
  receiver.status = 307;
  await writes('Hello');
  expect(receiver.received).toHaveLength(1);
});

test('an unknown service and unusable keys are refused', async () => {
  const { ada, receiver } = await openScene();
  const other = await openReceiver();
  const unknown = await ada.sends('/settings/push', { endpoint: other.origin, ...other.keys });
  expect(unknown.refusal).toContain('does not know');
  const broken = await ada.sends('/settings/push', { endpoint: receiver.origin, p256dh: 'x', auth: 'y' });
  expect(broken.refusal).toContain('cannot be used');
});

test('only the https addresses of known services count as push services', () => {
  expect(isPushService('https://fcm.googleapis.com/fcm/send/a')).toBe(true);
  expect(isPushService('https://web.push.apple.com/a')).toBe(true);
  expect(isPushService('https://jmt17.google.com/fcm/send/a')).toBe(true);
  const added = ['https://*.push.example.org'];
  expect(isPushService('https://eu.push.example.org/a', added)).toBe(true);
  expect(isPushService('https://eu.push.example.org:8443/a', added)).toBe(false);
  for (const endpoint of [
    'http://fcm.googleapis.com/a',
    'https://fcm.googleapis.com:8443/a',
    'https://fcm.googleapis.com.example.org/a',
    'https://fcm.googleapis.com@example.org/a',
    'nonsense',
  ]) {
    expect(isPushService(endpoint), endpoint).toBe(false);
  }
});

test('those who race to make the keys all get the same ones', async () => {
  const { fakebook } = await openNetwork();
  expect(new Set(await atOnce(4, () => fakebook.notifications.alerts.push.publicKey())).size).toBe(1);
});
