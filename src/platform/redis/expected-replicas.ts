import type { Redis } from 'ioredis';
import { connectToSentinel } from './connect.ts';
import type { Address, Topology } from './topology.ts';

const ASK_WITHIN_MS = 500;

/** A Cluster goes on listing a replica that has failed, until it is told to forget it. */
async function inCluster(master: Redis): Promise<boolean> {
  const nodes = String(await master.cluster('NODES'))
    .split('\n')
    .map((line) => line.split(' '));
  const [ownId] = nodes.find(([, , flags]) => flags?.includes('myself')) ?? [];
  return nodes.some(([, , , masterId]) => masterId === ownId);
}

/** After a failover the dead master is listed too, with '?' for the master that it has yet to follow. */
async function knownTo(address: Address, topology: Topology, name: string): Promise<boolean> {
  const sentinel = connectToSentinel(topology, address, ASK_WITHIN_MS);
  try {
    const replicas = (await sentinel.call('SENTINEL', 'REPLICAS', name)) as string[][];
    return (
      replicas.length > 1 || replicas.some((fields) => fields[fields.indexOf('master-host') + 1] !== '?')
    );
  } finally {
    sentinel.disconnect();
  }
}

/** Whether a master that has no replica attached has one that is cut off, and could be promoted in its place. */
export async function expectsReplica(master: Redis, topology: Topology): Promise<boolean> {
  const { redisCluster, redisSentinels } = topology;
  if (redisCluster) return inCluster(master);
  if (!redisSentinels) return /^sync_(full|partial_ok):[1-9]/m.test(await master.info('stats'));
  const asked = await Promise.allSettled(
    redisSentinels.addresses.map((address) => knownTo(address, topology, redisSentinels.name)),
  );
  const answers = asked.flatMap((answer) => (answer.status === 'fulfilled' ? [answer.value] : []));
  // A master that is cut off from every Sentinel is about to be replaced.
  return answers.length === 0 || answers.includes(true);
}
