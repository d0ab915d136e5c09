import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';

const POLL_MS = 25;

/** A connection that ends for good when its server does, or `undefined` when nothing listens at `path`. */
export async function tryToConnect(path: string): Promise<Redis | undefined> {
  const redis = new Redis({
    path,
    lazyConnect: true,
    retryStrategy: null,
    enableReadyCheck: false,
    enableOfflineQueue: false,
    commandTimeout: 20_000,
  });
  redis.on('error', () => {});
  try {
    await redis.connect();
    return redis;
  } catch {
    return undefined;
  }
}

/** Connects to a server that is starting; `undefined` if it exits first. */
export async function connectOnceListening(
  path: string,
  server: { isRunning(): boolean },
): Promise<Redis | undefined> {
  while (server.isRunning()) {
    const redis = await tryToConnect(path);
    if (redis) return redis;
    await sleep(POLL_MS);
  }
  return undefined;
}

/** Redis listens at once, but refuses commands until it has read its data. */
export async function untilLoaded(redis: Redis): Promise<void> {
  while (/^loading:1/m.test(await redis.info('persistence'))) await sleep(POLL_MS);
}
