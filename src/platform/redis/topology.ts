import type { ConnectionOptions } from 'node:tls';
import type { RedisOptions } from 'ioredis';

export interface Address {
  host: string;
  port: number;
}

/** Where Redis is: one server, a master that Sentinels name, or a Cluster. */
export interface Topology {
  /**
   * `redis://…`, `rediss://…` or the path of a unix socket. Beside Sentinels or a Cluster, it gives only the user,
   * password, database and whether to use TLS.
   */
  redisUrl?: string;
  redisSentinels?: { addresses: Address[]; name: string; password?: string };
  redisCluster?: Address[];
  /** Certificates to trust for TLS, as PEM. */
  redisCa?: string;
  /**
   * How many replicas must have a write before it is answered. 'auto' is one, wherever a master has any,
   * even if all are cut off.
   * Default: 'auto' for Sentinels and Cluster, and 0 otherwise.
   */
  redisWait?: number | 'auto';
}

type ServerOptions = Pick<RedisOptions, 'path' | 'host' | 'port' | 'username' | 'password' | 'db'> & {
  tls?: ConnectionOptions;
};

/** The parts of a URL as ioredis takes them. Its own parser leaves the brackets on an IPv6 address. */
export function optionsIn({ redisUrl, redisCa }: Topology): ServerOptions {
  if (!redisUrl) return {};
  if (redisUrl.startsWith('/')) return { path: redisUrl };
  const url = new URL(redisUrl);
  return {
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || 6379),
    username: decodeURIComponent(url.username) || undefined,
    password: decodeURIComponent(url.password) || undefined,
    db: Number(url.pathname.slice(1)),
    tls: url.protocol === 'rediss:' ? { ca: redisCa } : undefined,
  };
}
