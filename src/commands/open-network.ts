import type { Config } from '../config.ts';
import type { Fakebook } from '../fakebook/fakebook.ts';
import { createLog } from '../log.ts';
import { EmbeddedRedis, type Role } from '../redis/embedded/embedded-redis.ts';

export interface NetworkOptions {
  /** Many writes, which the embedded Redis may flush together at the end. */
  bulk?: boolean;
  /** Refuse a data folder that another process is serving. */
  serving?: boolean;
}

function roleFor({ bulk, serving }: NetworkOptions): Role {
  if (serving) return 'server';
  return bulk ? 'bulk' : 'command';
}

/** Runs `work` on the configured network, starting or joining the embedded Redis if it uses one. */
export async function withNetwork<Result>(
  config: Config,
  work: (fakebook: Fakebook) => Promise<Result>,
  options: NetworkOptions = {},
): Promise<Result> {
  const { dataDir, redisPrefix: prefix } = config;
  const log = createLog(config.logLevel);

  const files = config.s3 && new (await import('../files/s3-store.ts')).S3Store(config.s3);

  // The code loads while Redis starts.
  const rules = import('../fakebook/fakebook.ts');

  async function workOn(redisUrl?: string): Promise<Result> {
    const fakebook = await (await rules).Fakebook.open({ ...config, redisUrl, prefix, files, log });
    try {
      return await work(fakebook);
    } finally {
      await fakebook.close();
    }
  }

  if (config.redisUrl || config.redisSentinels || config.redisCluster) return workOn(config.redisUrl);
  const embedded = await EmbeddedRedis.open(dataDir, roleFor(options), log);
  try {
    return await workOn(embedded.url);
  } finally {
    await embedded.close();
  }
}
