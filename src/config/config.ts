import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import type { BackupCopyOptions } from '../fakebook/operations/backups/copy-options.ts';
import type { OidcOptions } from '../fakebook/people/accounts/identities.ts';
import type { S3Options } from '../platform/files/s3-client.ts';
import type { Topology } from '../platform/redis/topology.ts';
import { SetupError } from '../platform/setup-error.ts';
import { backupCopyOf, backupSettings } from './backup-settings.ts';
import { readDotEnv } from './dot-env.ts';
import { misspellingsIn } from './misspellings.ts';
import { oidcOf, oidcSettings } from './oidc-settings.ts';
import { type Online, onlineSettings, withOnline } from './online-settings.ts';
import { dataDirOf } from './paths.ts';
import { redisSettings, topologyOf } from './redis-settings.ts';
import { s3Of, s3Settings } from './s3-settings.ts';
import { type Environment, setting } from './setting.ts';
import { ESCAPE_RULE, readOrigin, readPushHosts, readSmtpUrl } from './urls.ts';

const SIGNUP_MODES = ['open', 'invite', 'closed'] as const;
const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;
const ON = ['on', 'true', 'yes'];
const OFF = ['off', 'false', 'no'];

/** With no topology given, the embedded Redis is used. */
export interface Config extends Topology, Online {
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
  /** Unset leaves the default to the network. */
  signup?: (typeof SIGNUP_MODES)[number];
  /** The first account needs the link that the terminal prints, and sign-up defaults to invitations. */
  guardFirstAccount?: boolean;
  oidc?: OidcOptions;
  rateLimits: boolean;
  keepOriginals?: boolean;
  deletionGraceDays: number;
  nightlyBackups: number;
  backupCopy?: BackupCopyOptions;
  /** For Express's `trust proxy`. */
  trustProxy: boolean | number | string;
  smtpUrl?: string;
  mailFrom?: string;
  /** Push services beside the known ones. */
  pushOrigins?: string[];
  logLevel: (typeof LOG_LEVELS)[number];
  /** What was typed and is probably not what was meant. */
  warnings?: string[];
}

function oneOf<Word extends string>(words: readonly Word[]) {
  return setting(`must be one of: ${words.join(', ')}`, (text) =>
    words.find((word) => word === text.toLowerCase()),
  );
}

function readPort(text: string): number | undefined {
  return /^\d+$/.test(text) && Number(text) <= 65535 ? Number(text) : undefined;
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
  ...onlineSettings.shape,
  ...redisSettings.shape,
  ...s3Settings.shape,
  ...backupSettings.shape,
  ...oidcSettings.shape,
  PUBLIC_URL: setting(
    'must be an address with no path, such as https://family.example.org',
    readOrigin,
  ).optional(),
  SITE_NAME: z.string().optional(),
  SIGNUP: oneOf(SIGNUP_MODES).optional(),
  FIRST_ACCOUNT: oneOf(['anyone', 'link']).default('anyone'),
  RATE_LIMITS: z.stringbool('must be on or off').default(true),
  KEEP_ORIGINALS: z.stringbool('must be on or off').optional(),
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
    'must be smtp://[user:password@]host[:port], or the same with smtps://',
    readSmtpUrl,
  ).optional(),
  MAIL_FROM: z.string().optional(),
  PUSH_HOSTS: setting(
    'must be host names with commas between, such as push.example.org',
    readPushHosts,
  ).optional(),
  LOG_LEVEL: oneOf(LOG_LEVELS).default('warn'),
});

const NAMES = Object.keys(settings.shape);

/** Nothing in a file says which legacy code page it uses, so a setting that did not decode is refused. */
function checkDecoded(env: Environment): Environment {
  const garbled = NAMES.find((name) => env[name]?.includes('\uFFFD'));
  if (garbled) throw new SetupError(`${garbled} holds characters that cannot be read: save .env as UTF-8.`);
  return env;
}

function withoutBlanks(env: Environment): Environment {
  const trimmed = Object.entries(env).map(([name, value]) => [name, value?.trim()]);
  return Object.fromEntries(trimmed.filter(([, value]) => value));
}

/** What is left of such a URL may be a good one that names the wrong host, which would be sent the password's start. */
function checkUncut(cutOff: Environment): void {
  const cut = ['SMTP_URL', 'REDIS_URL'].find((name) => /#.*@/.test(cutOff[name] ?? ''));
  if (cut) throw new SetupError(`${cut} ${ESCAPE_RULE}.`);
}

function configOf(typed: Environment, folder: string): Config {
  const { data, error } = settings.safeParse(typed);
  if (error) {
    throw new SetupError(error.issues.map(({ path, message }) => `${path.join()} ${message}.`).join(' '));
  }
  const config: Config = {
    port: data.PORT,
    host: data.HOST,
    ...dataDirOf(data.DATA_DIR, folder),
    ...topologyOf(data),
    s3: s3Of(data),
    workers: data.WORKERS,
    jobs: data.JOBS,
    metricsToken: data.METRICS_TOKEN,
    redisPrefix: data.REDIS_PREFIX,
    publicUrl: data.PUBLIC_URL,
    siteName: data.SITE_NAME,
    signup: data.SIGNUP,
    guardFirstAccount: data.FIRST_ACCOUNT === 'link',
    oidc: oidcOf(data),
    rateLimits: data.RATE_LIMITS,
    keepOriginals: data.KEEP_ORIGINALS,
    nightlyBackups: data.NIGHTLY_BACKUPS,
    backupCopy: backupCopyOf(data, folder),
    deletionGraceDays: data.DELETION_GRACE_DAYS,
    trustProxy: data.TRUST_PROXY,
    smtpUrl: data.SMTP_URL,
    mailFrom: data.MAIL_FROM,
    pushOrigins: data.PUSH_HOSTS,
    logLevel: data.LOG_LEVEL,
  };
  return withOnline(config, data, typed);
}

/** Every setting, from `env` and then from the `.env` file in `folder`. Throws a SetupError for a bad one. */
export function loadConfig(env: Environment = process.env, folder = process.cwd()): Config {
  const file = readDotEnv(join(folder, '.env'));
  const [fromFile, fromEnv] = [withoutBlanks(checkDecoded(file.values)), withoutBlanks(env)];
  const cutOff = Object.fromEntries(Object.entries(file.cutOff).filter(([name]) => !fromEnv[name]));
  checkUncut(cutOff);
  const slips = misspellingsIn({ ...file, values: fromFile, cutOff }, fromEnv, NAMES);
  try {
    const config = configOf({ ...fromFile, ...fromEnv }, folder);
    const warnings = [...slips, ...(config.warnings ?? [])];
    return { ...config, warnings: warnings.length > 0 ? warnings : undefined };
  } catch (error) {
    // A slip is often why another setting is refused.
    throw error instanceof SetupError ? new SetupError([error.message, ...slips].join(' ')) : error;
  }
}
