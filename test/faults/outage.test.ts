import { expect, onTestFinished, test } from 'vitest';
import { isOutage } from '../../src/platform/redis/outage.ts';
import { startRedis } from '../support/redis.ts';
import { openSite } from '../support/site.ts';

const outages = {
  killed: { begin: (redis) => redis.kill(), end: (redis) => redis.start() },
  frozen: {
    begin: ({ pid }) => process.kill(pid, 'SIGSTOP'),
    end: ({ pid }) => process.kill(pid, 'SIGCONT'),
  },
};

test.each(Object.entries(outages))(
  'while Redis is %s, pages answer 503 and keep the text; then all is well',
  async (_, outage) => {
    const redis = await startRedis();
    onTestFinished(() => redis.remove());
    const site = await openSite({}, { redisUrl: redis.url });
    const [ada, ben] = await site.friends('Ada', 'Ben');
    await ada.posts('Before');
    await site.settle();

    await outage.begin(redis);
    const [page, form, ready, alive] = await Promise.all([
      ada.opens('/'),
      ada.sends('/posts', { text: 'During' }),
      ada.opens('/readyz'),
      ada.opens('/healthz'),
    ]);
    expect([page, form, ready, alive].map(({ status }) => status)).toEqual([503, 503, 503, 200]);
    expect(form.texts('#unsent')).toEqual(['During']);

    await outage.end(redis);
    await expect.poll(async () => (await ben.opens('/')).status).toBe(200);
    await ada.posts('After');
    await expect.poll(async () => (await ben.opens('/')).texts('.post-text')).toEqual(['After', 'Before']);
  },
);

test('a pipeline that loses its connection between two replies is an outage, not a fault of ours', () => {
  // In ioredis's words. A scenario meets this only when Redis dies at just that moment.
  expect(isOutage(new Error('Command aborted due to connection close'))).toBe(true);
});
