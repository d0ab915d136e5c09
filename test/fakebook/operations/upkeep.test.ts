import { expect, test } from 'vitest';
import { openNetwork } from '../../support/fakebook.ts';

/** Ada (1) and Ben (2) are friends. Her post (1) has his love and a thread; she has written to him; Cy (3) asks her. */
async function smallNetwork() {
  const network = await openNetwork();
  const { fakebook } = network;
  const [ada, ben] = await network.friends('Ada', 'Ben');
  await fakebook.friendships.request(await network.member('Cy'), ada);
  const { id } = await fakebook.posts.publish(ada, { text: 'Hello' });
  await fakebook.posts.reactions.like(ben, id, 'love');
  const comment = await fakebook.comments.add(ben, id, { text: 'Hi' });
  await fakebook.comments.add(ada, id, { text: 'Hi you', parentId: comment.id });
  await fakebook.messages.sendTo(ada, ben, { text: 'Psst' });
  await network.settle();
  const { email } = await fakebook.accounts.own(ada);

  const asBenSeesIt = () =>
    Promise.all([
      network.feed(ben),
      fakebook.feeds.wall(ben, ada),
      fakebook.search.people.find(ben, 'ad'),
      fakebook.messages.inbox.list(ben),
      fakebook.accounts.sessions.badges(ben),
      fakebook.accounts.idByEmail(email),
      fakebook.accounts.count(),
    ]);
  return { ...network, email, asBenSeesIt, before: await asBenSeesIt() };
}

const wreckedIndexes = {
  'a lost e-mail entry': ({ redis, keys, email }) => redis.del(keys.email(email)),
  'an e-mail entry for the wrong member': ({ redis, keys, email }) => redis.set(keys.email(email), 2),
  'a lost list of members': ({ redis, keys }) => redis.del(keys.members),
  'a lost index of names': ({ redis, keys }) => redis.del(keys.nameIndex, keys.fullName('ada')),
  'lost timelines': ({ redis, keys }) =>
    Promise.all([keys.authored(1), keys.wall(1, 'friends'), keys.feed(2)].map((key) => redis.del(key))),
  'a post on the wrong wall': ({ redis, keys }) => redis.zadd(keys.wall(3, 'members'), 1, 1),
  'a gap in a feed': ({ redis, keys }) => redis.zrem(keys.feed(2), 1),
  'wrong reaction counts': ({ redis, keys }) => redis.hset(keys.reactions(1), 'counts', '{"sad":4}'),
  'a lost thread': ({ redis, keys }) => redis.del(keys.comments(1), keys.replies(1), keys.commenters(1)),
  'a lost inbox': ({ redis, keys }) => redis.del(keys.inbox(2), keys.unreadConversations(2)),
  'a badge for no conversation': ({ redis, keys }) => redis.sadd(keys.unreadConversations(2), 99),
};

test.each(Object.entries(wreckedIndexes))(
  'the check reports %s, and a rebuild mends it',
  async (_, wreck) => {
    const network = await smallNetwork();
    await wreck(network);
    expect(await network.fakebook.check()).not.toEqual([]);
    await network.fakebook.rebuild();
    expect(await network.fakebook.check()).toEqual([]);
    expect(await network.asBenSeesIt()).toEqual(network.before);
  },
);

test.each([
  ['friendship between members 1 and 2 is on one side', ({ redis, keys }) => redis.del(keys.friends(2))],
  [
    'request between members 3 and 1 is on one side',
    ({ redis, keys }) => redis.del(keys.requestsReceived(1)),
  ],
  ['Member 1 has no password', ({ redis, keys }) => redis.hdel(keys.account(1), 'passwordHash')],
  ['Post 1 has no author', ({ redis, keys }) => redis.del(keys.account(1))],
  ['Post 1 is gone, but its likes are not', ({ redis, keys }) => redis.del(keys.post(1))],
  ['Post 1 is gone, but its comments are not', ({ redis, keys }) => redis.del(keys.post(1))],
])('the check reports a wrecked record: %s', async (finding, wreck) => {
  const network = await smallNetwork();
  expect(await network.fakebook.check()).toEqual([]);
  await wreck(network);
  expect(await network.fakebook.check()).toContainEqual(expect.stringContaining(finding));
});
