import type { TestProject } from 'vitest/node';
import type { Topology } from '../../src/platform/redis/topology.ts';
import { putFfmpegOnPath } from './ffmpeg-on-path.ts';
import { OLDEST_REDIS, watchCommands } from './oldest-redis.ts';
import { startRedis } from './redis.ts';
import { startCluster } from './servers.ts';

declare module 'vitest' {
  interface ProvidedContext {
    /** A throwaway Redis that all test files share. Keep apart from the others with a prefix. */
    redisUrl: string;
    /** Where `openNetwork` puts its networks: in that Redis or, with TEST_CLUSTER set, in a Cluster. */
    topology: Topology;
  }
}

export default async function startSharedRedis(project: TestProject): Promise<() => Promise<unknown>> {
  await putFfmpegOnPath();
  const redis = await startRedis();
  const cluster = process.env.TEST_CLUSTER ? await startCluster() : undefined;
  project.provide('redisUrl', redis.url);
  project.provide('topology', cluster?.topology ?? { redisUrl: redis.url });
  const stopWatching = await watchCommands(redis.url);
  return async () => {
    const lacked = await stopWatching().finally(() => Promise.all([redis.remove(), cluster?.remove()]));
    if (lacked.length === 0) return;
    process.exitCode = 1;
    throw new Error(`Redis ${OLDEST_REDIS} lacks what was sent during these tests: ${lacked.join(', ')}`);
  };
}
