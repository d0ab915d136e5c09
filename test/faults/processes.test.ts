import { until } from '../support/servers.ts';
import { deployOnOutsideRedis } from './harness/redis.ts';
import { long, quick, survives } from './harness/scenario.ts';

/** Freezes the process to look, so that it dies in just the state that was seen. */
async function killWhile(child, isBusy: () => Promise<boolean>) {
  await until(async () => {
    if (!(await isBusy())) return false;
    process.kill(child.pid, 'SIGSTOP');
    const isCaught = await isBusy().catch(() => false);
    process.kill(child.pid, isCaught ? 'SIGKILL' : 'SIGCONT');
    return isCaught;
  }, 'a busy moment');
  await child.ended;
}

quick('a web process that is killed in the middle of a write loses and doubles nothing', async () => {
  const { site } = await deployOnOutsideRedis();
  const { redis, keys } = site.fakebook.system.store;
  async function fault() {
    await killWhile(site.web, async () => (await redis.zcard(keys.outbox)) > 0);
    await site.start('serve');
  }
  await survives('Web process killed', site, fault, { killsWeb: true });
});

long('another worker finishes the fan-out of one that was killed', async () => {
  const { site } = await deployOnOutsideRedis({ JOBS: 'off' });
  const worker = await site.start('worker');
  const isFanningOut = async () =>
    (await site.fakebook.system.tasks.queue.getActive()).some((job) => job?.name === 'post-changed');
  await survives('Worker killed in a fan-out', site, async () => {
    await killWhile(worker, isFanningOut);
    await site.start('worker');
  });
});
