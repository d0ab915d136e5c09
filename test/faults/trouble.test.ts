import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { samplePhoto } from '../support/images.ts';
import { deployOnOutsideRedis } from './harness/redis.ts';
import { long, quick, survives, untilRefused } from './harness/scenario.ts';

long('writes that time out while Redis is frozen for ten seconds are not doubled', async () => {
  const { server, site } = await deployOnOutsideRedis();
  await survives('Redis frozen for 10 s', site, async () => {
    process.kill(server.pid, 'SIGSTOP');
    await sleep(10_000);
    process.kill(server.pid, 'SIGCONT');
  });
});

long('scripts that Redis forgets are sent again', async () => {
  const { server, site } = await deployOnOutsideRedis();
  await survives('SCRIPT FLUSH, five times', site, async (crowd) => {
    for (let flushes = 0; flushes < 5; flushes++) {
      await server.redis.script('FLUSH');
      await crowd.writes(10);
    }
  });
});

quick('a full Redis refuses writes, and takes them once it has room', async () => {
  const { server, site } = await deployOnOutsideRedis();
  await survives('maxmemory reached', site, async (crowd) => {
    // Just above what is used, so that it fills up in the middle of some write.
    await server.redis.config('SET', 'maxmemory', (await site.fakebook.system.store.memory()).used + 20_000);
    await untilRefused(crowd, 30);
    await server.redis.config('SET', 'maxmemory', 0);
  });
});

long('no post is made without its photo while the photo store cannot be written to', async () => {
  const { site } = await deployOnOutsideRedis();
  const folder = join(site.dataDir, 'photos');
  async function fault(crowd) {
    // A file in the folder's place stops even root, which permissions would not.
    renameSync(folder, `${folder}-away`);
    writeFileSync(folder, '');
    await untilRefused(crowd);
    expect(site.log()).toContain('Cannot store a photo');
    rmSync(folder);
    renameSync(`${folder}-away`, folder);
  }
  await survives('Photo store failing', site, fault, { photo: await samplePhoto({ width: 64, height: 48 }) });
});
