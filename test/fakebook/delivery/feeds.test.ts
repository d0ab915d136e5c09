import { expect, test } from 'vitest';
import { FEED_CAP } from '../../../src/fakebook/delivery/feeds/feed-cache.ts';
import { Refusal } from '../../../src/fakebook/model/errors.ts';
import { atOnce, openNetwork } from '../../support/fakebook.ts';

const ids = (posts) => posts.map(({ id }) => id).sort((a, b) => a - b);
const times = (posts) => posts.map(({ publishedAt }) => publishedAt);

test.each([
  { friendCount: 2, postsPerMoment: 1 },
  { friendCount: 2, postsPerMoment: 37 },
  { friendCount: 2, postsPerMoment: 1000 },
  { friendCount: 150, postsPerMoment: 1 },
  { friendCount: 150, postsPerMoment: 37 },
])(
  'a feed pages past its cap to the very first post ($friendCount friends, $postsPerMoment posts a moment)',
  async ({ friendCount, postsPerMoment }) => {
    const { fakebook, friends, feed } = await openNetwork();
    const authors = await friends('Ada', ...Array(friendCount).fill('Friend'));
    const posts = await fakebook.system.loader.posts(
      Array.from({ length: 3 * FEED_CAP }, (_, n) => ({
        authorId: authors[(n * n) % authors.length],
        text: 'Hello',
        audience: n % 3 ? 'friends' : 'members',
        publishedAt: 1000 + Math.floor(n / postsPerMoment),
      })),
    );
    await fakebook.rebuild();
    const read = await feed(authors[0]);
    expect(ids(read)).toEqual(ids(posts));
    expect(times(read)).toEqual(times(posts).reverse());
  },
);

test('a feed that fan-out overfills stays within its cap and loses nothing', async () => {
  const { fakebook, friends, feed, settle, redis, keys } = await openNetwork();
  const [ada, ben] = await friends('Ada', 'Ben');
  await feed(ada);
  await settle();
  const posts = await atOnce(FEED_CAP + 50, () => fakebook.posts.publish(ben, { text: 'Hello' }));
  await settle();
  expect(await redis.zcard(keys.feed(ada))).toBeLessThanOrEqual(FEED_CAP);
  expect(ids(await feed(ada))).toEqual(ids(posts));

  await Promise.all(posts.slice(60).map(({ id }) => fakebook.posts.delete(ben, id)));
  await settle();
  expect(ids(await feed(ada))).toEqual(ids(posts.slice(0, 60)));
});

test('paging skips and repeats nothing when posts arrive and the last one shown is deleted', async () => {
  const { fakebook, member } = await openNetwork();
  const ada = await member('Ada');
  const posts = await atOnce(30, () => fakebook.posts.publish(ada, { text: 'Old' }));
  const first = await fakebook.feeds.news(ada);
  await fakebook.posts.publish(ada, { text: 'New' });
  await fakebook.posts.delete(ada, first.items.at(-1).id);
  const second = await fakebook.feeds.news(ada, first.next);
  expect(first.items).toHaveLength(20);
  expect(ids([...first.items, ...second.items])).toEqual(ids(posts));
  expect(second.next).toBeUndefined();
});

test('a new friend’s earlier posts appear and a former friend’s disappear, before any job has run', async () => {
  const { fakebook, members, befriend, feedTexts } = await openNetwork();
  const [ada, ben] = await members('Ada', 'Ben');
  await fakebook.posts.publish(ben, { text: 'Picnic' });
  await fakebook.posts.publish(ben, { text: 'Diary', audience: 'me' });
  expect(await feedTexts(ada)).toEqual([]);
  await befriend(ada, ben);
  expect(await feedTexts(ada)).toEqual(['Picnic']);
  await fakebook.friendships.remove(ben, ada);
  expect(await feedTexts(ada)).toEqual([]);
});

test('posts made while a friendship begins and the feed is being built all arrive', async () => {
  const { fakebook, members, befriend, feed, settle } = await openNetwork();
  const [ada, ...others] = await members('Ada', ...Array(8).fill('Friend'));
  await settle();
  const write = async (other) => {
    for (let n = 0; n < 4; n++) await Promise.all([fakebook.posts.publish(other, { text: 'Hi' }), feed(ada)]);
  };
  await Promise.all(others.flatMap((other) => [write(other), befriend(ada, other)]));
  await settle();
  expect(await feed(ada)).toHaveLength(32);
});

test('a stale index shows nobody a post that they may not see', async () => {
  const { fakebook, friends, feed, redis, keys } = await openNetwork();
  const [ada, ben] = await friends('Ada', 'Ben');
  await feed(ben);
  const { id, publishedAt } = await fakebook.posts.publish(ada, { text: 'Diary', audience: 'me' });
  await redis.zadd(keys.feed(ben), -publishedAt, id);
  await redis.zadd(keys.wall(ada, 'members'), publishedAt, id);
  expect(await feed(ben)).toEqual([]);
  expect((await fakebook.feeds.wall(ben, ada)).items).toEqual([]);
});

test('a malformed cursor is refused', async () => {
  const { fakebook, member } = await openNetwork();
  await expect(fakebook.feeds.news(await member('Ada'), '1e9-x')).rejects.toThrow(Refusal);
});
