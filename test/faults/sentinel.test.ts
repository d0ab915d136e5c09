import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { startSentinels } from '../support/servers.ts';
import { deploy } from './harness/deployment.ts';
import { own } from './harness/redis.ts';
import { long, quick, survives, undergo } from './harness/scenario.ts';

/** The master goes on alone for a while, and dies with what its replicas never got. */
async function killAheadOfReplicas({ master, replicas }) {
  for (const { pid } of replicas) process.kill(pid, 'SIGSTOP');
  // Or the system would keep the stream for them to read on waking.
  await master.redis.client('KILL', 'TYPE', 'replica');
  await sleep(2000);
  await master.kill();
  for (const { pid } of replicas) process.kill(pid, 'SIGCONT');
}

quick(
  'when the master is killed, the replica that Sentinel promotes has every acknowledged write',
  async () => {
    const { master, settings } = await own(startSentinels());
    await survives('Sentinel master killed', await deploy(settings), () => master.kill());
  },
);

long('with REDIS_WAIT=1, a master that dies ahead of its replicas loses no acknowledged write', async () => {
  const servers = await own(startSentinels());
  const site = await deploy({ ...servers.settings, REDIS_WAIT: '1' });
  await survives('Replicas cut off, master killed, REDIS_WAIT=1', site, () => killAheadOfReplicas(servers));
});

long('with REDIS_WAIT=0 it does lose some, and these tests notice', async () => {
  const servers = await own(startSentinels());
  const site = await deploy({ ...servers.settings, REDIS_WAIT: '0' });
  const { lost } = await undergo('The same with REDIS_WAIT=0', site, () => killAheadOfReplicas(servers));
  expect(lost).not.toEqual([]);
});

long('by default, a master that dies ahead of its replicas loses no acknowledged write', async () => {
  const servers = await own(startSentinels());
  const site = await deploy(servers.settings);
  await survives('The same with REDIS_WAIT=auto', site, () => killAheadOfReplicas(servers));
});
