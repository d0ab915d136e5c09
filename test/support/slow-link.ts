import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';

/** A link to a Redis that holds replies back, so that commands which wait for none are counted as one round trip. */
export async function slowLink(redisSocket) {
  const link = { url: '', roundTrips: 0, holdMs: 0 };
  const server = createServer((client) => {
    const redis = connect(redisSocket);
    let held = [];
    client.pipe(redis);
    redis.on('data', async (reply) => {
      if (held.push(reply) > 1) return;
      await sleep(link.holdMs);
      link.roundTrips++;
      client.write(Buffer.concat(held));
      held = [];
    });
    client.on('error', () => {}).on('close', () => redis.destroy());
    redis.on('error', () => client.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  link.url = `redis://127.0.0.1:${server.address().port}`;
  return link;
}
