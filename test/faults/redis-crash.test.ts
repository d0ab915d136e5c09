import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PID_FILE_NAME } from '../../src/platform/redis/embedded/server-process.ts';
import { deploy } from './harness/deployment.ts';
import { deployOnOutsideRedis, tearLastWrite } from './harness/redis.ts';
import { long, quick, survives, untilRefused } from './harness/scenario.ts';

const pidIn = (folder: string) => Number(readFileSync(join(folder, PID_FILE_NAME), 'utf8'));

long('the embedded Redis comes back by itself after it is killed', async () => {
  const site = await deploy({});
  await survives('Embedded Redis killed', site, async () => process.kill(pidIn(site.redisFolder), 'SIGKILL'));
});

quick('the embedded Redis comes back from a torn last write', async () => {
  const site = await deploy({});
  await survives('Embedded Redis killed, last write torn', site, async (crowd) => {
    // Once dead it is restarted at once, so the file is torn while it is frozen.
    const pid = pidIn(site.redisFolder);
    process.kill(pid, 'SIGSTOP');
    try {
      await untilRefused(crowd, 1);
      tearLastWrite(site.redisFolder);
    } finally {
      process.kill(pid, 'SIGKILL');
    }
  });
});

long('an outside Redis that is killed and started again has every acknowledged write', async () => {
  const { server, site } = await deployOnOutsideRedis();
  await survives('Outside Redis killed', site, async (crowd) => {
    await server.kill();
    await untilRefused(crowd);
    await server.start();
  });
});

long('an outside Redis comes back from a torn last write', async () => {
  const { server, site } = await deployOnOutsideRedis();
  await survives('Outside Redis killed, last write torn', site, async (crowd) => {
    await server.kill();
    tearLastWrite(server.folder);
    await untilRefused(crowd);
    await server.start();
  });
});
