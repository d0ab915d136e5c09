import type { Store } from '../../storage/store.ts';
import type { KeyEntry } from './entries.ts';

function fill({ redis }: Store, key: string, { type, values }: KeyEntry): Promise<unknown> | undefined {
  if (values.length === 0) return undefined;
  switch (type) {
    case 'none':
      return undefined;
    case 'string':
      return redis.set(key, values[0] ?? '');
    case 'hash':
      return redis.hset(key, ...values);
    case 'list':
      return redis.rpush(key, ...values);
    case 'set':
      return redis.sadd(key, ...values);
    case 'zset':
      // ZADD takes each score before its member.
      return redis.zadd(key, ...values.toReversed());
  }
}

/** Sends all its commands at once, so that entries take effect in the order of the calls. */
export function writeKey(store: Store, key: string, entry: KeyEntry): Promise<unknown> {
  return Promise.all([
    entry.continues ? undefined : store.redis.unlink(key),
    fill(store, key, entry),
    entry.expiresAt === undefined ? undefined : store.redis.pexpireat(key, entry.expiresAt),
  ]);
}
