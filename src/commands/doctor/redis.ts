import type { Store } from '../../fakebook/storage/store.ts';

const OLDEST_VERSION = '6.0.6';
const NEARLY_FULL = 0.9;

export async function checkRedisServers(store: Store): Promise<string[]> {
  const infos = await Promise.all(store.masters().map((master) => master.info()));
  return [...new Set(infos.flatMap(checkRedis))];
}

/** The ways in which a Redis could lose or refuse data, from its INFO. Hosted servers often forbid CONFIG. */
export function checkRedis(info: string): string[] {
  const field = (name: string) => info.match(new RegExp(`^${name}:(\\S+)`, 'm'))?.[1];
  const version = field('redis_version');
  const policy = field('maxmemory_policy');
  const memoryLimit = Number(field('maxmemory'));
  return [
    version &&
      version.localeCompare(OLDEST_VERSION, 'en', { numeric: true }) < 0 &&
      `Redis is version ${version}. Upgrade it to ${OLDEST_VERSION} or newer.`,
    policy &&
      policy !== 'noeviction' &&
      `Redis may evict members' data (${policy}). Set its maxmemory-policy to noeviction.`,
    memoryLimit > 0 &&
      Number(field('used_memory')) > memoryLimit * NEARLY_FULL &&
      'Redis is nearly full, and will soon refuse writes. Raise its maxmemory.',
    field('aof_enabled') === '0' &&
      'Redis keeps no append-only file, so a crash loses recent writes. Set its appendonly to yes.',
    [field('aof_last_write_status'), field('rdb_last_bgsave_status')].includes('err') &&
      'Redis could not write to its disk. Check the free space, and see its log.',
  ].filter((finding) => typeof finding === 'string');
}
