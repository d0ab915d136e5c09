import { expect } from 'vitest';
import { startCluster } from '../support/servers.ts';
import { deploy } from './harness/deployment.ts';
import { own } from './harness/redis.ts';
import { long, survives } from './harness/scenario.ts';

async function placeOf(masters, tag: string) {
  const slot = await masters[0].redis.cluster('KEYSLOT', tag);
  const ranges = await masters[0].redis.cluster('SLOTS');
  const [, , [, port]] = ranges.find(([first, last]) => first <= slot && slot <= last);
  return { slot, owner: masters.find((master) => master.port === port) };
}

/** As `redis-cli --cluster reshard` does it: a few keys at a time, so that for a while both masters have some. */
async function moveSlot(masters, tag: string) {
  const { slot, owner: from } = await placeOf(masters, tag);
  const to = masters[(masters.indexOf(from) + 1) % masters.length];
  const [fromId, toId] = await Promise.all([from, to].map(({ redis }) => redis.cluster('MYID')));
  await to.redis.cluster('SETSLOT', slot, 'IMPORTING', fromId);
  await from.redis.cluster('SETSLOT', slot, 'MIGRATING', toId);
  const someKeys = () => from.redis.cluster('GETKEYSINSLOT', slot, 3);
  for (let keys = await someKeys(); keys.length > 0; keys = await someKeys())
    await from.redis.call('MIGRATE', to.host, to.port, '', 0, 5000, 'KEYS', ...keys);
  for (const { redis } of new Set([to, from, ...masters])) await redis.cluster('SETSLOT', slot, 'NODE', toId);
  expect((await placeOf(masters, tag)).owner).toBe(to);
}

for (const tag of ['graph', 'jobs']) {
  long(`when the Cluster master that holds the ${tag} is killed, its replica takes over`, async () => {
    const { masters, settings } = await own(startCluster({ withReplicas: true }));
    const { owner } = await placeOf(masters, tag);
    await survives(`Cluster master of the ${tag} killed`, await deploy(settings), () => owner.kill());
  });
}

long('slots move between masters while members write to them', async () => {
  const { masters, settings } = await own(startCluster());
  await survives('Ten slots moved', await deploy(settings), async (crowd) => {
    for (const tag of ['graph', 'jobs', 'm1', 'm2', 'p1', 'p2', 'c1', 'c2', 'graph', 'jobs']) {
      await moveSlot(masters, tag);
      await crowd.writes(10);
    }
  });
});
