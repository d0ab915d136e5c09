import type { TestProject } from 'vitest/node';
import { startRedis } from './redis.ts';

declare module 'vitest' {
  interface ProvidedContext {
    /** A throwaway Redis that all test files share. Keep apart from the others with a prefix. */
    redisUrl: string;
  }
}

export default async function startSharedRedis(project: TestProject): Promise<() => Promise<void>> {
  const redis = await startRedis();
  project.provide('redisUrl', redis.url);
  return () => redis.remove();
}
