import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { findRedisProgram } from '../../src/platform/redis/embedded/program.ts';

const host = '127.0.0.1';

export async function until(isTrue: () => Promise<unknown>, what: string) {
  for (const deadline = Date.now() + 30_000; !(await isTrue().catch(() => false)); await sleep(50)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}`);
  }
}

const isFree = (port: number) =>
  new Promise((resolve) => {
    const probe = createServer().on('error', () => resolve(false));
    probe.listen(port, host, () => probe.close(() => resolve(true)));
  });

/** Below the ports that the system hands out. A Cluster also uses the one 10,000 above. */
export async function freePort(): Promise<number> {
  const port = 11_000 + Math.floor(Math.random() * 9000);
  return (await isFree(port)) && (await isFree(port + 10_000)) ? port : freePort();
}

/** A Redis on a loopback port, with these lines in its configuration. */
export async function startServer(lines: string[] = [], { isSentinel = false } = {}) {
  const [program, port] = [await findRedisProgram(), await freePort()];
  const folder = mkdtempSync(join(tmpdir(), 'fakebook-server-'));
  const storage = isSentinel ? [] : ['save ""', 'appendonly yes', 'repl-diskless-sync-delay 0'];
  writeFileSync(
    join(folder, 'redis.conf'),
    [`port ${port}`, `bind ${host}`, ...storage, ...lines].join('\n'),
  );
  const launch = () =>
    spawn(program.command, ['redis.conf', ...(isSentinel ? ['--sentinel'] : [])], {
      cwd: folder,
      env: program.env,
      stdio: 'ignore',
    });
  const redis = new Redis({
    host,
    port,
    maxRetriesPerRequest: 0,
    commandTimeout: 5000,
    retryStrategy: () => 50,
  }).on('error', () => {});
  let child = launch();
  const server = {
    host,
    port,
    folder,
    redis,
    address: { host, port },
    get pid() {
      return child.pid;
    },
    async kill() {
      if (child.kill('SIGKILL')) await once(child, 'exit');
    },
    async start() {
      child = launch();
      await until(() => redis.ping(), 'Redis');
    },
    async remove() {
      redis.disconnect();
      await server.kill();
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    },
  };
  await until(() => redis.ping(), 'Redis');
  return server;
}

type Server = Awaited<ReturnType<typeof startServer>>;

const several = (count: number, start: () => Promise<Server>) =>
  Promise.all(Array.from({ length: count }, start));
const removing = (servers: Server[]) => () => Promise.all(servers.map((server) => server.remove()));
const listOf = (servers: Server[]) => servers.map(({ port }) => `${host}:${port}`).join();
const isInStep = (replica: Server) =>
  until(async () => (await replica.redis.info('replication')).includes('master_link_status:up'), 'a replica');

/** Three masters that share the slots, each with a replica if asked. */
export async function startCluster({ withReplicas = false } = {}) {
  const lines = [
    'cluster-enabled yes',
    `cluster-node-timeout ${withReplicas ? 1500 : 30_000}`,
    'cluster-replica-validity-factor 0',
  ];
  const servers = await several(withReplicas ? 6 : 3, () => startServer(lines));
  const [masters, replicas] = [servers.slice(0, 3), servers.slice(3)];
  for (const [index, { redis }] of masters.entries()) {
    await redis.cluster(
      'ADDSLOTS',
      ...Array.from({ length: 16_384 }, (_, slot) => slot).filter(
        (slot) => Math.floor(slot / 5462) === index,
      ),
    );
  }
  for (const { redis } of servers) for (const { port } of servers) await redis.cluster('MEET', host, port);
  for (const [index, replica] of replicas.entries()) {
    const id = String(await masters[index]?.redis.cluster('MYID'));
    await until(() => replica.redis.cluster('REPLICATE', id), 'a master to be known');
  }
  await Promise.all(replicas.map(isInStep));
  for (const { redis } of servers)
    await until(async () => (await redis.cluster('INFO')).includes('cluster_state:ok'), 'the Cluster');
  return {
    masters,
    replicas,
    topology: { redisCluster: servers.map(({ address }) => address) },
    settings: { REDIS_CLUSTER: listOf(servers) },
    remove: removing(servers),
  };
}

/** A master, two replicas and three Sentinels. */
export async function startSentinels() {
  const master = await startServer();
  const replicas = await several(2, () => startServer([`replicaof ${host} ${master.port}`]));
  await Promise.all(replicas.map(isInStep));
  const lines = [
    `sentinel monitor main ${host} ${master.port} 2`,
    'sentinel down-after-milliseconds main 1000',
    'sentinel failover-timeout main 3000',
  ];
  const sentinels = await several(3, () => startServer(lines, { isSentinel: true }));
  for (const { redis } of sentinels)
    await until(async () => (await redis.info('sentinel')).includes('slaves=2,sentinels=3'), 'the Sentinels');
  return {
    master,
    replicas,
    sentinels,
    topology: { redisSentinels: { addresses: sentinels.map(({ address }) => address), name: 'main' } },
    settings: { REDIS_SENTINELS: listOf(sentinels), REDIS_SENTINEL_NAME: 'main' },
    remove: removing([master, ...replicas, ...sentinels]),
  };
}
