import { readFileSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { parse as parseDotEnv } from 'dotenv';
import { z } from 'zod';
import { redisSettings, topologyOf } from './config/redis-settings.ts';
import { type S3Options, s3Of, s3Settings } from './config/s3-settings.ts';
import { setting, urlWith } from './config/setting.ts';
import type { Topology } from './redis/topology.ts';
import { SetupError } from './setup-error.ts';
import { decodeFile } from './text/decode-file.ts';

const SIGNUP_MODES = ['open', 'invite', 'closed'] as const;
const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;
const ON = ['on', 'true', 'yes'];
const OFF = ['off', 'false', 'no'];

/** With no topology given, the embedded Redis is used. */
export interface Config extends Topology {
  /** 0 picks a free port. */
  port: number;
  host: string;
  /** An absolute path. */
  dataDir: string;
  s3?: S3Options;
  /** How many web processes. */
  workers: number;
  /** Whether web processes also run jobs. */
  jobs: boolean;
  metricsToken?: string;
  redisPrefix: string;
  /** An origin, with no slash at the end. */
  publicUrl?: string;
  siteName?: string;
  signup: (typeof SIGNUP_MODES)[number];
  rateLimits: boolean;
  deletionGraceDays: number;
  nightlyBackups: number;
  /** For Express's `trust proxy`. */
  trustProxy: boolean | number | string;
  smtpUrl?: string;
  mailFrom?: string;
  logLevel: (typeof LOG_LEVELS)[number];
}

type Environment = Record<string, string | undefined>;

function oneOf<Word extends string>(words: readonly Word[]) {
  return setting(`must be one of: ${words.join(', ')}`, (text) =>
    words.find((word) => word === text.toLowerCase()),
  );
}

function readPort(text: string): number | undefined {
  return /^\d+$/.test(text) && Number(text) <= 65535 ? Number(text) : undefined;
}

function readOrigin(text: string): string | undefined {
  const url = urlWith(['http:', 'https:'], text);
  return url && url.href === `${url.origin}/` ? url.origin : undefined;
}

function readWorkers(text: string): number | undefined {
  if (text.toLowerCase() === 'auto') return availableParallelism();
  return /^[1-9]\d{0,2}$/.test(text) ? Number(text) : undefined;
}

const proxyAddress = z.union([
  z.enum(['loopback', 'linklocal', 'uniquelocal']),
  z.ipv4(),
  z.ipv6(),
  z.cidrv4(),
  z.cidrv6(),
]);

function readTrustProxy(text: string): Config['trustProxy'] | undefined {
  if (ON.includes(text.toLowerCase())) return true;
  if (OFF.includes(text.toLowerCase())) return false;
  if (/^\d+$/.test(text)) return Number(text);
  const isAddress = (entry: string) => proxyAddress.safeParse(entry.trim()).success && !entry.endsWith('/0');
  return text.split(',').every(isAddress) ? text : undefined;
}

// No message quotes the value, which may hold a password.
const settings = z.object({
  PORT: setting('must be a whole number from 0 to 65535', readPort).default(3000),
  HOST: z
    .union([z.ipv4(), z.ipv6(), z.hostname()], 'must be an address to listen on, such as 0.0.0.0')
    .default('127.0.0.1'),
  DATA_DIR: z.string().default('data'),
  ...redisSettings.shape,
  ...s3Settings.shape,
  PUBLIC_URL: setting(
    'must be an address with no path, such as https://family.example.org',
    readOrigin,
  ).optional(),
  SITE_NAME: z.string().optional(),
  SIGNUP: oneOf(SIGNUP_MODES).default('open'),
  RATE_LIMITS: z.stringbool('must be on or off').default(true),
  DELETION_GRACE_DAYS: setting('must be a whole number of days, up to 365', (text) =>
    /^\d+$/.test(text) && Number(text) <= 365 ? Number(text) : undefined,
  ).default(14),
  NIGHTLY_BACKUPS: setting('must be how many to keep, or 0 for none', (text) =>
    /^\d{1,4}$/.test(text) ? Number(text) : undefined,
  ).default(7),
  WORKERS: setting('must be a number of processes, or auto', readWorkers).default(1),
  JOBS: z.stringbool('must be on or off').default(true),
  METRICS_TOKEN: z.string().min(16, 'must have at least 16 characters').optional(),
  TRUST_PROXY: setting(
    'must be on, off, a number of proxies, or their addresses or subnets with commas between',
    readTrustProxy,
  ).default(false),
  SMTP_URL: setting(
    'must be an smtp:// or smtps:// URL',
    (text) => urlWith(['smtp:', 'smtps:'], text)?.href,
  ).optional(),
  MAIL_FROM: z.string().optional(),
  LOG_LEVEL: oneOf(LOG_LEVELS).default('warn'),
});

function readDotEnv(file: string): Environment {
  try {
    const isFile = statSync(file, { throwIfNoEntry: false })?.isFile();
    return isFile ? parseDotEnv(decodeFile(readFileSync(file))) : {};
  } catch (cause) {
    throw new SetupError(`Cannot read ${file}: check its permissions.`, { cause });
  }
}

/** Nothing in a file says which legacy code page it uses, so a setting that did not decode is refused. */
function checkDecoded(env: Environment): Environment {
  const garbled = Object.keys(settings.shape).find((name) => env[name]?.includes('\uFFFD'));
  if (garbled) throw new SetupError(`${garbled} holds characters that cannot be read: save .env as UTF-8.`);
  return env;
}

function withoutBlanks(env: Environment): Environment {
  const trimmed = Object.entries(env).map(([name, value]) => [name, value?.trim()]);
  return Object.fromEntries(trimmed.filter(([, value]) => value));
}

/** Every setting, from `env` and then from the `.env` file in `folder`. Throws a SetupError for a bad one. */
export function loadConfig(env: Environment = process.env, folder = process.cwd()): Config {
  const { data, error } = settings.safeParse({
    ...withoutBlanks(checkDecoded(readDotEnv(join(folder, '.env')))),
    ...withoutBlanks(env),
  });
  if (error) {
    throw new SetupError(error.issues.map(({ path, message }) => `${path.join()} ${message}.`).join(' '));
  }
  return {
    port: data.PORT,
    host: data.HOST,
    dataDir: resolve(folder, data.DATA_DIR),
    ...topologyOf(data),
    s3: s3Of(data),
    workers: data.WORKERS,
    jobs: data.JOBS,
    metricsToken: data.METRICS_TOKEN,
    redisPrefix: data.REDIS_PREFIX,
    publicUrl: data.PUBLIC_URL,
    siteName: data.SITE_NAME,
    signup: data.SIGNUP,
    rateLimits: data.RATE_LIMITS,
    nightlyBackups: data.NIGHTLY_BACKUPS,
    deletionGraceDays: data.DELETION_GRACE_DAYS,
    trustProxy: data.TRUST_PROXY,
    smtpUrl: data.SMTP_URL,
    mailFrom: data.MAIL_FROM,
    logLevel: data.LOG_LEVEL,
  };
}
