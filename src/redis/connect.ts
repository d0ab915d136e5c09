import { Redis, type RedisOptions } from 'ioredis';

/** How long a page waits for Redis before it answers 503. */
const COMMAND_TIMEOUT_MS = 2000;

const keepTrying = (attempt: number): number => Math.min(attempt * 100, 1000);

function connect(url: string, options: RedisOptions): Redis {
  const redis = new Redis(url, { lazyConnect: true, retryStrategy: keepTrying, ...options });
  // Failures reach callers through their commands; unheard, ioredis would print each reconnection attempt.
  redis.on('error', () => {});
  return redis;
}

/**
 * A connection that someone is waiting on: it fails fast, and never sends a command twice.
 * Commands issued together (`Promise.all`) share one round trip.
 */
export function connectForRequests(url: string): Redis {
  return connect(url, {
    commandTimeout: COMMAND_TIMEOUT_MS,
    enableAutoPipelining: true,
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
  });
}

/** A connection for a subscription: it ends at the first fault. */
export function connectOnce(url: string, timeoutMs: number): Redis {
  return connect(url, { retryStrategy: () => null, connectTimeout: timeoutMs, commandTimeout: timeoutMs });
}

/** A connection for workers: it waits out an outage. */
export function connectForBackground(url: string): Redis {
  return connect(url, { maxRetriesPerRequest: null });
}
