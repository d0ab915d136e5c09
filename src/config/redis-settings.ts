import { z } from 'zod';
import type { Address, Topology } from '../platform/redis/topology.ts';
import { SetupError } from '../platform/setup-error.ts';
import { certificatesSetting } from './certificates.ts';
import { expandHome } from './paths.ts';
import { setting } from './setting.ts';
import { ESCAPE_RULE, isDecodable, serverUrlWith } from './urls.ts';

function readRedisUrl(text: string): string | undefined {
  const socketPath = expandHome(text.replace(/^(redis\+)?unix:(\/\/)?/i, ''));
  if (socketPath.startsWith('/')) return socketPath;
  if (/\.sock(et)?$/.test(text) && !/^rediss?:/i.test(text))
    throw new SetupError('must be the whole path of the socket, starting with /');
  const url = serverUrlWith(['redis', 'rediss'], text);
  if (!isDecodable(text)) throw new SetupError(ESCAPE_RULE);
  return url && /^\/?\d*$/.test(url.pathname) ? url.href : undefined;
}

function readAddresses(text: string): Address[] | undefined {
  const matches = text
    .split(',')
    .map((entry) => /^(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})$/i.exec(entry.trim()));
  if (!matches.every((match) => match !== null)) return undefined;
  return matches.map(([, ipv6, host, port]) => ({ host: ipv6 ?? host ?? '', port: Number(port) }));
}

function readPrefix(text: string): string | undefined {
  // docker-compose.yml names the prefix after its command, and has no way to leave out the command's options.
  const prefix = text.replace(/^(demo|serve)(\s+--\S+)*\s*:$/, '$1:');
  return /^[^\s*?[\]{}\\]+$/.test(prefix) ? prefix : undefined;
}

const addresses = setting('must be host:port, with commas between several', readAddresses).optional();

export const redisUrlSetting = setting(
  'must be redis://[user:password@]host[:port][/database], the same with rediss://, or the absolute path of a unix socket',
  readRedisUrl,
);

export const redisSettings = z.object({
  REDIS_URL: redisUrlSetting.optional(),
  REDIS_PREFIX: setting('must not hold spaces or any of * ? [ ] { } \\', readPrefix).default(''),
  REDIS_CA_FILE: certificatesSetting.optional(),
  REDIS_SENTINELS: addresses,
  REDIS_SENTINEL_NAME: z.string().optional(),
  REDIS_SENTINEL_PASSWORD: z.string().optional(),
  REDIS_CLUSTER: addresses,
  REDIS_WAIT: setting<number | 'auto'>('must be auto, or a number of replicas', (text) => {
    if (text.toLowerCase() === 'auto') return 'auto';
    return /^\d$/.test(text) ? Number(text) : undefined;
  }).optional(),
});

export function topologyOf(settings: z.output<typeof redisSettings>): Topology {
  const { REDIS_SENTINELS: addresses, REDIS_SENTINEL_NAME: name, REDIS_CLUSTER: redisCluster } = settings;
  if (Boolean(addresses) !== Boolean(name))
    throw new SetupError('REDIS_SENTINELS and REDIS_SENTINEL_NAME go together: set both.');
  if (addresses && redisCluster)
    throw new SetupError('REDIS_SENTINELS and REDIS_CLUSTER exclude each other: set one.');
  return {
    redisUrl: settings.REDIS_URL,
    redisSentinels:
      addresses && name ? { addresses, name, password: settings.REDIS_SENTINEL_PASSWORD } : undefined,
    redisCluster,
    redisCa: settings.REDIS_CA_FILE,
    redisWait: settings.REDIS_WAIT,
  };
}
