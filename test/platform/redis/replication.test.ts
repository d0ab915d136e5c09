import { expect, onTestFinished, test } from 'vitest';
import { Store } from '../../../src/fakebook/storage/store.ts';
import { startCluster, startSentinels, startServer, until } from '../../support/servers.ts';

async function own(starting) {
  const servers = await starting;
  onTestFinished(servers.remove);
  return servers;
}

async function open(topology) {
  const store = await Store.open({ ...topology, redisWait: 'auto' }, 'test:');
  onTestFinished(() => store.close());
  return store;
}

async function write({ replication, redis }: Store) {
  const replicated = replication.fence();
  await redis.set('picnic', 'Sunday');
  await replicated();
  return 'acknowledged';
}

const attachedTo = async (master) => (await master.redis.role())[2].length;

async function startPair() {
  const master = await own(startServer());
  const replica = await startServer([`replicaof ${master.host} ${master.port}`]);
  await until(async () => (await attachedTo(master)) === 1, 'the replica');
  const topology = { redisUrl: `redis://${master.host}:${master.port}` };
  return { master, replicas: [replica], topology, remove: replica.remove };
}

test.each([
  ['one server', startPair],
  ['Sentinels', startSentinels],
  ['a Cluster', () => startCluster({ withReplicas: true })],
])('with %s, auto acknowledges no write while the replicas are cut off', async (_, start) => {
  const { master, masters = [master], replicas, topology } = await own(start());
  const running = await open(topology);
  await expect.poll(() => write(running)).toBe('acknowledged');

  await Promise.all(replicas.map((replica) => replica.kill()));
  for (const master of masters) await until(async () => (await attachedTo(master)) === 0, 'the cut');
  await expect(write(running)).rejects.toThrow('Too few replicas');
  const startedSince = await open(topology);
  await expect(write(startedSince)).rejects.toThrow('Too few replicas');
  expect(await startedSince.replication.problems()).toEqual([expect.stringContaining('writes are refused')]);

  await Promise.all(replicas.map((replica) => replica.start()));
  await expect.poll(() => write(running)).toBe('acknowledged');
  expect(await running.replication.problems()).toEqual([]);
});

test('a server that never had a replica goes on alone', async () => {
  const { host, port } = await own(startServer());
  expect(await write(await open({ redisUrl: `redis://${host}:${port}` }))).toBe('acknowledged');
});

test('the only replica, once Sentinel has promoted it, goes on alone', async () => {
  const { master, replicas } = await own(startPair());
  const lines = [
    `sentinel monitor main ${master.host} ${master.port} 1`,
    'sentinel down-after-milliseconds main 1000',
  ];
  const sentinel = await own(startServer(lines, { isSentinel: true }));
  await until(
    async () => String(await sentinel.redis.call('SENTINEL', 'REPLICAS', 'main')).includes('link-status,ok'),
    'Sentinel',
  );
  await master.kill();
  await until(
    async () => (await sentinel.redis.info('sentinel')).includes(`:${replicas[0].port},`),
    'the failover',
  );
  const store = await open({ redisSentinels: { addresses: [sentinel.address], name: 'main' } });
  expect(await write(store)).toBe('acknowledged');
});
