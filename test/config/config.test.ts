import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import express from 'express';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { loadConfig } from '../../src/config/config.ts';
import { SetupError } from '../../src/platform/setup-error.ts';

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'fakebook-config-'));
});
afterEach(() => rmSync(folder, { recursive: true }));

const load = (env: Record<string, string> = {}) => loadConfig(env, folder);
const writeDotEnv = (content: string | Buffer) => writeFileSync(join(folder, '.env'), content);

test('with nothing set, the network is on this machine only and uses the embedded Redis', () => {
  expect(load()).toEqual({
    port: 3000,
    workers: 1,
    jobs: true,
    nightlyBackups: 7,
    deletionGraceDays: 14,
    host: '127.0.0.1',
    dataDir: join(folder, 'data'),
    redisPrefix: '',
    guardFirstAccount: false,
    rateLimits: true,
    trustProxy: false,
    logLevel: 'warn',
  });
});

test('empty values count as unset', () => {
  expect(load({ PORT: '', REDIS_URL: ' ', REDIS_CLUSTER: '' })).toEqual(load());
});

test('the environment wins over .env', () => {
  writeDotEnv('PORT=4000\nSIGNUP=Closed');
  expect(load({ PORT: '0' })).toMatchObject({ port: 0, signup: 'closed' });
});

const dotEnv = 'PORT=4000\r\n# a comment\r\nexport SITE_NAME="Chez José #1"\r\n';
test.each([
  ['UTF-8', Buffer.from(dotEnv)],
  ['UTF-8 with a byte order mark', Buffer.from(`\ufeff${dotEnv}`)],
  ['UTF-16', Buffer.from(`\ufeff${dotEnv}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${dotEnv}`, 'utf16le').swap16()],
  ['UTF-16 with no mark', Buffer.from(dotEnv, 'utf16le')],
])('a .env saved as %s reads the same', (_encoding, bytes) => {
  writeDotEnv(bytes);
  expect(load()).toMatchObject({ port: 4000, siteName: 'Chez José #1' });
});

test('a folder named .env is left alone', () => {
  mkdirSync(join(folder, '.env'));
  expect(load().port).toBe(3000);
});

test.each([
  ['unix:///run/redis.sock', '/run/redis.sock'],
  ['redis+unix:///run/redis.sock?db=2', '/run/redis.sock?db=2'],
  ['/run/redis.sock', '/run/redis.sock'],
  ['rediss://ada:p%2Fss@db.example.org:6380/2', 'rediss://ada:p%2Fss@db.example.org:6380/2'],
])('REDIS_URL=%s reaches ioredis as %s', (REDIS_URL, expected) => {
  expect(load({ REDIS_URL }).redisUrl).toBe(expected);
});

test.each([
  ['on', true],
  ['off', false],
  ['1', true],
  ['loopback, 10.0.0.0/8', true],
  ['192.168.0.1', false],
])('with TRUST_PROXY=%s, whether Express trusts a proxy at 10.0.0.1 is %s', (TRUST_PROXY, trusted) => {
  const app = express().set('trust proxy', load({ TRUST_PROXY }).trustProxy);
  expect(app.get('trust proxy fn')('10.0.0.1', 0)).toBe(trusted);
});

test.each([
  ['PORT', '3000x'],
  ['PORT', '65536'],
  ['HOST', 'http://localhost'],
  ['REDIS_URL', 'localhost:6379'],
  ['REDIS_URL', 'redis://:hunter/2@localhost'],
  ['REDIS_URL', 'redis://:hunter%@localhost'],
  ['REDIS_URL', 'redis://:hunter@localhost/first'],
  ['REDIS_PREFIX', 'family*'],
  ['REDIS_SENTINELS', 'localhost'],
  ['REDIS_CLUSTER', 'localhost:7000,nope'],
  ['PUBLIC_URL', 'family.example.org'],
  ['PUBLIC_URL', 'https://example.org/family'],
  ['SIGNUP', 'maybe'],
  ['RATE_LIMITS', 'maybe'],
  ['WORKERS', 'many'],
  ['TRUST_PROXY', 'nginx'],
  ['SMTP_URL', 'ada:hunter@mail.example.org'],
  ['LOG_LEVEL', 'loud'],
])('%s=%s is refused in one line that names the setting and shows no password', (name, value) => {
  const loading = () => load({ [name]: value });
  expect(loading).toThrow(SetupError);
  expect(loading).toThrow(new RegExp(`^${name} (must|is not supported)[^\n]+$`));
  expect(loading).not.toThrow(/hunter/);
});

test('a setting saved in a legacy code page is refused, and a comment is not', () => {
  writeDotEnv(Buffer.from('# Café\nPORT=4000\n', 'latin1'));
  expect(load().port).toBe(4000);
  writeDotEnv(Buffer.from('SITE_NAME=Café\n', 'latin1'));
  expect(load).toThrow('SITE_NAME holds characters that cannot be read: save .env as UTF-8.');
});
