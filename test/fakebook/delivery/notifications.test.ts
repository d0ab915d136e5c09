import { expect, test, vi } from 'vitest';
import { NOTIFICATIONS_KEPT, Notifier } from '../../../src/fakebook/delivery/notifications/notifier.ts';
import { atOnce, openNetwork } from '../../support/fakebook.ts';

async function postOfAda() {
  const network = await openNetwork();
  const { fakebook, settle } = network;
  const [ada, ben, cy, di] = await network.friends('Ada', 'Ben', 'Cy', 'Di');
  for (const id of [ben, cy, di]) await fakebook.notifications.open(id);
  const postId = (await fakebook.posts.publish(ada, { text: 'Hello' })).id;
  const news = async (id) => {
    await settle();
    const unread = (await fakebook.notifications.list(id)).filter((notification) => notification.unread);
    return unread.map(({ kind, actorCount }) => `${kind} by ${actorCount}`);
  };
  const badge = async (id) => (await fakebook.accounts.sessions.badges(id)).notifications;
  return { ...network, ada, ben, cy, di, postId, news, badge };
}

/** Times are whole milliseconds, and the order of two within one is not defined. */
async function nextMoment() {
  const now = Date.now();
  await vi.waitUntil(() => Date.now() > now, { interval: 1 });
}

test('likes of one post are one notification, without the author’s own', async () => {
  const { fakebook, ada, ben, cy, di, postId, news, badge } = await postOfAda();
  await Promise.all([ada, ben, cy, di].map((id) => fakebook.posts.reactions.like(id, postId)));
  expect(await news(ada)).toEqual(['like by 3']);
  expect(await badge(ada)).toBe(1);
  await fakebook.notifications.open(ada);
  expect(await badge(ada)).toBe(0);
});

test('a like taken back takes its notification with it', async () => {
  const { fakebook, ada, ben, postId, news, badge } = await postOfAda();
  await fakebook.posts.reactions.like(ben, postId);
  expect(await news(ada)).toEqual(['like by 1']);
  await fakebook.posts.reactions.unlike(ben, postId);
  expect(await news(ada)).toEqual([]);
  expect(await badge(ada)).toBe(0);
});

test('a notification is no longer unread once its only news is taken back', async () => {
  const { fakebook, ada, ben, cy, postId, news, settle } = await postOfAda();
  await fakebook.posts.reactions.like(ben, postId);
  await settle();
  await fakebook.notifications.open(ada);
  await nextMoment();
  await fakebook.posts.reactions.like(cy, postId);
  expect(await news(ada)).toEqual(['like by 2']);
  await fakebook.posts.reactions.unlike(cy, postId);
  expect(await news(ada)).toEqual([]);
  expect(await fakebook.notifications.list(ada)).toMatchObject([{ actors: [{ id: ben }] }]);
});

test('a changed reaction or an edited comment is not news', async () => {
  const { fakebook, ada, ben, postId, news, settle } = await postOfAda();
  await fakebook.posts.reactions.like(ben, postId);
  const { id } = await fakebook.comments.add(ben, postId, { text: 'Hi' });
  await settle();
  await fakebook.notifications.open(ada);
  await fakebook.posts.reactions.like(ben, postId, 'love');
  await fakebook.comments.edit(ben, postId, id, 'Hi!');
  expect(await news(ada)).toEqual([]);
});

test('each member hears of a comment once, for their closest reason', async () => {
  const { fakebook, ada, ben, cy, di, postId, news } = await postOfAda();
  await fakebook.comments.add(ben, postId, { text: 'First' });
  const { id } = await fakebook.comments.add(cy, postId, { text: 'Second' });
  await fakebook.comments.add(di, postId, { text: 'Answer', parentId: id });
  expect(await news(ada)).toEqual(['comment by 3']);
  expect(await news(ben)).toEqual(['thread by 2']);
  expect(await news(cy)).toEqual(['reply by 1']);
  expect(await news(di)).toEqual([]);
});

test('a commenter stays in a notification until their last comment is deleted', async () => {
  const { fakebook, ada, ben, postId, news } = await postOfAda();
  const comments = await atOnce(2, () => fakebook.comments.add(ben, postId, { text: 'Hi' }));
  await fakebook.comments.delete(ben, postId, comments[0].id);
  expect(await news(ada)).toEqual(['comment by 1']);
  await fakebook.comments.delete(ada, postId, comments[1].id);
  expect(await news(ada)).toEqual([]);
});

test('a comment written while an earlier one is being withdrawn is still announced', async () => {
  const { fakebook, ada, ben, postId, news, settle } = await postOfAda();
  const { id } = await fakebook.comments.add(ben, postId, { text: 'Tpyo' });
  await settle();
  const { retractAbout } = Notifier.prototype;
  const slowed = vi.spyOn(Notifier.prototype, 'retractAbout');
  slowed.mockImplementation(async function (...args) {
    if (args[2] === ben) {
      slowed.mockRestore();
      await fakebook.comments.add(ben, postId, { text: 'Typo' });
      await expect.poll(() => fakebook.system.tasks.backlog()).toBe(1);
    }
    return retractAbout.apply(this, args);
  });
  await fakebook.comments.delete(ben, postId, id);
  expect(await news(ada)).toEqual(['comment by 1']);
});

test('a like that arrives while the list is being opened stays unread', async () => {
  const { fakebook, ada, ben, cy, postId, news, settle } = await postOfAda();
  await fakebook.posts.reactions.like(ben, postId);
  await settle();
  vi.spyOn(fakebook.system.people, 'around').mockImplementationOnce(async (...args) => {
    await fakebook.posts.reactions.like(cy, postId);
    await settle();
    return fakebook.system.people.around(...args);
  });
  expect(await fakebook.notifications.open(ada)).toMatchObject([{ actorCount: 1 }]);
  expect(await news(ada)).toEqual(['like by 2']);
});

test('a former friend hears nothing more of a thread, and no longer sees what they heard', async () => {
  const { fakebook, ada, ben, cy, di, postId, news, badge } = await postOfAda();
  await fakebook.comments.add(ben, postId, { text: 'First' });
  await fakebook.comments.add(cy, postId, { text: 'Second' });
  expect(await news(ben)).toEqual(['thread by 1']);
  await fakebook.friendships.remove(ada, ben);
  expect(await fakebook.notifications.open(ben)).toEqual([]);
  await fakebook.comments.add(di, postId, { text: 'Third' });
  expect(await news(ben)).toEqual([]);
  expect(await badge(ben)).toBe(0);
});

test('deleting a post clears its notifications and their badges', async () => {
  const { fakebook, ada, ben, postId, settle, badge } = await postOfAda();
  const { id } = await fakebook.comments.add(ben, postId, { text: 'Hi' });
  await fakebook.posts.reactions.setOnComment(ada, postId, id, true);
  await settle();
  expect([await badge(ada), await badge(ben)]).toEqual([1, 1]);
  await fakebook.posts.delete(ada, postId);
  await settle();
  expect([await badge(ada), await badge(ben)]).toEqual([0, 0]);
});

test('a cancelled request takes its notification with it', async () => {
  const { fakebook, ben, cy, news } = await postOfAda();
  await fakebook.friendships.request(ben, cy);
  expect(await news(cy)).toEqual(['request by 1']);
  await fakebook.friendships.cancel(ben, cy);
  expect(await news(cy)).toEqual([]);
});

test('only the latest notifications are kept', async () => {
  const { fakebook, ada, ben, news, badge } = await postOfAda();
  await atOnce(NOTIFICATIONS_KEPT + 5, () => fakebook.posts.publish(ben, { text: 'Hi', wallId: ada }));
  expect(await news(ada)).toHaveLength(NOTIFICATIONS_KEPT);
  expect(await badge(ada)).toBe(NOTIFICATIONS_KEPT);
});
