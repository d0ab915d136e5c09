import supertest from 'supertest';
import { expect, inject, test } from 'vitest';
import { createApp } from '../../src/web/app.ts';
import { openNetwork } from '../support/fakebook.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';
import { slowLink } from '../support/slow-link.ts';

test('a page costs a fixed number of round trips, however much it shows', async () => {
  const site = await openSite({}, { redisUrl: inject('redisUrl') });
  const [ada, ...friends] = await site.friends('Ada', ...Array.from({ length: 22 }, (_, n) => `Friend ${n}`));
  const photo = await samplePhoto({ width: 8, height: 8 });
  for (const friend of friends) {
    await friend.uploads('/posts', [['a.jpg', photo]]);
    const post = await ada.posts('Hello');
    await friend.posts('Hello', { audience: 'members' });
    await friend.comments(post, 'Hello');
    await friend.does(`/posts/${post}/like`);
    await friend.does(`/users/${ada.id}/messages`, { text: 'Hello' });
  }
  await site.settle();

  // A second app with no workers, whose every command belongs to a page.
  const link = await slowLink(inject('redisUrl'));
  const { fakebook } = await openNetwork({ redisUrl: link.url, prefix: site.prefix });
  const app = createApp(fakebook);
  const open = (path) => supertest(app).get(path).set('Cookie', ada.cookie).expect(200);

  const most = {
    '/': 4,
    '/everyone': 4,
    '/members': 4,
    '/photos': 6,
    '/users/1': 5,
    '/posts/1': 3,
    '/friends': 8,
    '/messages': 4,
    '/notifications': 5,
    '/search?q=friend': 4,
    '/search?q=hello': 6,
  };
  async function expectAtMost(path, limit) {
    link.holdMs = 0;
    await open(path);
    Object.assign(link, { holdMs: 100, roundTrips: 0 });
    await open(path);
    expect(link.roundTrips, path).toBeGreaterThan(1);
    expect(link.roundTrips, path).toBeLessThanOrEqual(limit);
  }
  for (const [path, limit] of Object.entries(most)) await expectAtMost(path, limit);
  await ada.does('/admin', { name: 'Ours', signup: 'open', kind: 'family' });
  await expectAtMost('/', 4);
});
