import type { Config } from '../config/config.ts';
import { Fakebook } from '../fakebook/fakebook.ts';
import { DiskStore } from '../platform/files/disk-store.ts';
import type { FileStore } from '../platform/files/file-store.ts';
import { createLog } from '../platform/log.ts';
import { EmbeddedRedis, type Role } from '../platform/redis/embedded/embedded-redis.ts';

export async function filesOf({ s3, dataDir }: Config): Promise<FileStore> {
  return s3 ? new (await import('../platform/files/s3-store.ts')).S3Store(s3) : new DiskStore(dataDir);
}

/** Runs `work` with the configured Redis, or else starts or joins the embedded one. */
export async function withRedis<Result>(
  config: Config,
  role: Role,
  work: (redisUrl?: string) => Promise<Result>,
): Promise<Result> {
  if (config.redisUrl || config.redisSentinels || config.redisCluster) return work(config.redisUrl);
  const embedded = await EmbeddedRedis.open(config.dataDir, role, createLog(config.logLevel));
  return work(embedded.url).finally(() => embedded.close());
}

/** Runs `work` on the configured network. */
export function withNetwork<Result>(
  config: Config,
  work: (fakebook: Fakebook) => Promise<Result>,
  role: Role = 'command',
): Promise<Result> {
  return withRedis(config, role, async (redisUrl) => {
    const [files, log] = [await filesOf(config), createLog(config.logLevel)];
    const fakebook = await Fakebook.open({ ...config, redisUrl, prefix: config.redisPrefix, files, log });
    return work(fakebook).finally(() => fakebook.close());
  });
}
