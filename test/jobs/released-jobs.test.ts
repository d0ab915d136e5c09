import { expect, test } from 'vitest';
import { openNetwork } from '../support/fakebook.ts';
import { openSmtp, PUBLIC_URL } from '../support/smtp.ts';

// The names and payloads here are those that version 0.1 queued. They are stored data: never update them.

async function openScene(options = {}) {
  const network = await openNetwork(options);
  const { fakebook, redis, keys, settle } = network;
  const { queue } = fakebook.system.tasks;
  const [ada, ben] = await network.friends('Ada', 'Ben');
  const { id: postId } = await fakebook.posts.publish(ada, { text: 'Picnic' });

  /** Drops what today's code has queued, so that whatever follows comes from this job alone. */
  async function runOnly(name: string, payload: object) {
    await queue.drain(true);
    await queue.add(name, payload);
    await settle();
  }

  const notified = async (id) => (await fakebook.notifications.list(id)).map(({ kind }) => kind);
  const forgetNotifications = (id) => redis.del(keys.notifications(id));
  return { ...network, queue, ada, ben, postId, runOnly, notified, forgetNotifications };
}

test('every job of version 0.1 is known, and runs without failing', async () => {
  const smtp = await openSmtp();
  const { fakebook, queue, settle, member, ada, ben, postId } = await openScene({
    smtpUrl: smtp.url,
    publicUrl: PUBLIC_URL,
  });
  const { id: commentId } = await fakebook.comments.add(ben, postId, { text: 'Lovely' });
  const groupId = await fakebook.groups.create(ada, { name: 'Choir' });
  const conversationId = await fakebook.messages.sendTo(ada, ben, { text: 'Hello' });
  const eventId = await fakebook.events.create(ada, { title: 'Fair', date: '2099-01-01', zone: 'UTC' });
  const [leaverId, at] = [await member('Cy'), Date.now()];
  const invitation = { code: 'abc', inviterId: ada, expiresAt: at, usesLeft: 1 };
  const jobs = {
    'member-joined': { memberId: ben, invitation },
    'name-changed': { memberId: ben },
    'standing-changed': { memberId: ben },
    'erase-member': { memberId: leaverId, since: at },
    'friendship-changed': { actorId: ada, otherId: ben, acceptedAt: at },
    'tidy-after-block': { actorId: ada, otherId: ben },
    'post-changed': { postId },
    'post-due': { postId, lookAt: at },
    'comment-changed': { postId, commentId, authorId: ben },
    'like-changed': { postId, memberId: ben },
    'comment-like-changed': { postId, commentId, memberId: ada, at },
    voted: { postId },
    'tidy-photos': { place: { kind: 'post', id: postId }, ids: ['0'.repeat(32)] },
    'conversation-changed': { conversationId, leaverId },
    'membership-changed': { groupId, memberId: ben, actorId: ben, was: 'member', at },
    'member-expelled': { groupId, memberId: ben },
    'group-deleted': { groupId: groupId + 1 },
    'event-notice': { kind: 'eventChanged', postId: eventId, actorId: ada, at, number: 1 },
    'event-reminder': { postId: eventId, at },
    'event-answered': { postId: eventId, number: 1 },
    'event-review': { postId: eventId, at },
    'mail-reset': { memberId: ben },
    'mail-confirm-email': { ticketId: 'spent' },
    'mail-notice': { ticketId: 'spent', change: 'password' },
    'mail-member': { memberId: ben },
    'mail-round': {},
    'push-news': { memberId: ben },
    'push-delivery': { memberId: ben, sessionId: 'ended', key: 'request', at },
    'make-download': { memberId: ben },
    'expire-download': { memberId: ben, madeAt: at },
    'import-moved': { memberId: ben, files: [] },
    'expire-import': { memberId: ben, files: [] },
    birthdays: {},
    'nightly-backup': {},
  };
  const queued = await queue.addBulk(
    Object.entries(jobs).map(([name, data]) => ({ name, data, opts: { removeOnComplete: false } })),
  );
  await settle();
  for (const job of queued) expect(await job.getState(), job.name).toBe('completed');
  expect((await smtp.mailTo((await fakebook.admin.member(ada, ben)).email)).link).toContain(
    '/reset/password',
  );
});

test('post-changed brings a post to a friend’s feed, and notifies', async () => {
  const { fakebook, feedTexts, runOnly, notified, ada, ben } = await openScene();
  expect(await feedTexts(ben)).toEqual(['Picnic']);
  const { id: postId } = await fakebook.posts.publish(ada, { text: 'Happy birthday', wallId: ben });
  const { id: laterId } = await fakebook.posts.publish(ada, { text: 'Later' });
  expect(await notified(ben)).not.toContain('wall');
  expect(await feedTexts(ben)).not.toContain('Later');
  await runOnly('post-changed', { postId });
  expect(await notified(ben)).toContain('wall');
  await runOnly('post-changed', { postId: laterId });
  expect(await feedTexts(ben)).toContain('Later');
});

test('comment-changed notifies the post’s author', async () => {
  const { fakebook, runOnly, notified, ada, ben, postId } = await openScene();
  const { id: commentId } = await fakebook.comments.add(ben, postId, { text: 'Lovely' });
  expect(await notified(ada)).toEqual([]);
  await runOnly('comment-changed', { postId, commentId, authorId: ben });
  expect(await notified(ada)).toEqual(['comment']);
});

test('friendship-changed tells the one who asked', async () => {
  const { runOnly, notified, forgetNotifications, ada, ben } = await openScene();
  await forgetNotifications(ben);
  expect(await notified(ben)).toEqual([]);
  await runOnly('friendship-changed', { actorId: ada, otherId: ben, acceptedAt: Date.now() });
  expect(await notified(ben)).toEqual(['accepted']);
});

test('conversation-changed puts a conversation in the inbox', async () => {
  const { fakebook, redis, keys, runOnly, ada, ben } = await openScene();
  const conversationId = await fakebook.messages.sendTo(ada, ben, { text: 'Hello' });
  await redis.del(keys.inbox(ben));
  expect((await fakebook.messages.inbox.list(ben)).items).toEqual([]);
  await runOnly('conversation-changed', { conversationId });
  expect((await fakebook.messages.inbox.list(ben)).items).toMatchObject([{ id: conversationId }]);
});

test('name-changed makes the new name findable', async () => {
  const { fakebook, redis, keys, runOnly, ada, ben } = await openScene();
  await redis.hset(keys.account(ben), 'name', 'Zed');
  expect(await fakebook.search.people.find(ada, 'zed')).toEqual([]);
  await runOnly('name-changed', { memberId: ben });
  expect(await fakebook.search.people.find(ada, 'zed')).toMatchObject([{ id: ben }]);
});

test('standing-changed erases a member who was removed', async () => {
  const { redis, keys, runOnly, ben } = await openScene();
  await redis.hset(keys.account(ben), 'status', 'removed');
  await runOnly('standing-changed', { memberId: ben });
  expect(await redis.hget(keys.account(ben), 'email')).toBeNull();
});

test('a mark left in the outbox is swept up and run', async () => {
  const { fakebook, redis, keys, queue, settle, notified, ada, ben, postId } = await openScene();
  await fakebook.posts.reactions.like(ben, postId);
  await queue.drain(true);
  const mark = { name: 'like-changed', payload: { postId, memberId: ben }, request: 'one-that-died' };
  await redis.zadd(keys.outbox, Date.now() - 60_000, JSON.stringify(mark));
  expect(await notified(ada)).toEqual([]);
  await settle();
  expect(await notified(ada)).toEqual(['like']);
});
