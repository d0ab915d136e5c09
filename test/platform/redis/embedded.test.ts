import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { createLog } from '../../../src/platform/log.ts';
import { packagePath } from '../../../src/platform/package.ts';
import {
  connectOnceListening,
  tryToConnect,
} from '../../../src/platform/redis/embedded/control-connection.ts';
import { EmbeddedRedis, type Role } from '../../../src/platform/redis/embedded/embedded-redis.ts';
import { findRedisProgram } from '../../../src/platform/redis/embedded/program.ts';
import { spawnServer } from '../../../src/platform/redis/embedded/server-process.ts';

let dataDir: string;
let opened: EmbeddedRedis[];

beforeEach(() => {
  dataDir = mkdtempSync(join(tmpdir(), 'fakebook-embedded-'));
  opened = [];
});

afterEach(async () => {
  for (const embedded of opened) await embedded.close();
  rmSync(dataDir, { recursive: true, force: true });
});

const redisFolder = () => join(dataDir, 'redis');
const socket = () => join(redisFolder(), 'redis.sock');

async function open(role: Role = 'server', folder = dataDir): Promise<EmbeddedRedis> {
  const embedded = await EmbeddedRedis.open(folder, role, createLog('silent'));
  opened.push(embedded);
  return embedded;
}

async function ask({ url }: { url: string }, command: string, ...args: string[]): Promise<unknown> {
  const redis = await tryToConnect(url);
  try {
    return await redis?.call(command, ...args);
  } finally {
    redis?.disconnect();
  }
}

async function pidOf(server: { url: string }): Promise<number> {
  return Number(/process_id:(\d+)/.exec(String(await ask(server, 'INFO', 'server')))?.[1]);
}

async function settingOf(server: { url: string }, name: string): Promise<string | undefined> {
  const redis = new Redis(server.url);
  const [, value] = (await redis.config('GET', name)) as string[];
  redis.disconnect();
  return value;
}

function appendOnlyFile(): string {
  const names = readdirSync(redisFolder(), { recursive: true, encoding: 'utf8' });
  return join(redisFolder(), names.find((name) => name.endsWith('.aof')) ?? 'none');
}

/** A Redis on the data folder that no Fakebook process is using. */
async function leaveOrphan() {
  await (await open()).close();
  const orphan = await spawnServer(await findRedisProgram(), redisFolder(), 'everysec');
  (await connectOnceListening(socket(), orphan))?.disconnect();
  await expect.poll(() => ask({ url: socket() }, 'SET', 'picnic', 'Sunday')).toBe('OK');
  return orphan;
}

async function openInAnotherProcess(): Promise<ChildProcess> {
  const script = `
    import { EmbeddedRedis } from './src/platform/redis/embedded/embedded-redis.ts';
    await EmbeddedRedis.open(process.argv[1], 'server', console);
    console.log('open');`;
  const child = spawn(process.execPath, ['--import=tsx', '--input-type=module', '-e', script, dataDir], {
    cwd: packagePath(''),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  await once(child.stdout, 'data');
  return child;
}

test('data survives a restart, and nothing runs in between', async () => {
  const first = await open();
  await ask(first, 'SET', 'picnic', 'Sunday');
  const pid = await pidOf(first);
  await first.close();
  expect(() => process.kill(pid, 0)).toThrow('ESRCH');
  expect(await ask(await open(), 'GET', 'picnic')).toBe('Sunday');
});

test('it opens no port, is private to its user, flushes every write and evicts nothing', async () => {
  const redis = await open();
  expect(statSync(redisFolder()).mode & 0o777).toBe(0o700);
  expect(statSync(redis.url).mode & 0o777).toBe(0o600);
  expect(await settingOf(redis, 'port')).toBe('0');
  expect(await settingOf(redis, 'appendfsync')).toBe('always');
  expect(await settingOf(redis, 'maxmemory-policy')).toBe('noeviction');
});

test.each([
  ['deeper than a socket path may be', 'deep/'.repeat(40)],
  ['with spaces, quotes and accents', `José's "data" #1?`],
])('a data folder %s works, and is shared', async (_kind, name) => {
  const folder = join(dataDir, name);
  await ask(await open('server', folder), 'SET', 'picnic', 'Sunday');
  const command = await open('command', folder);
  const redis = new Redis(command.url);
  expect(await redis.get('picnic')).toBe('Sunday');
  redis.disconnect();
  await command.close();
  expect(existsSync(command.url)).toBe(false);
});

test('a data folder that cannot be made is refused by name', async () => {
  writeFileSync(join(dataDir, 'file'), '');
  await expect(open('server', join(dataDir, 'file'))).rejects.toThrow(/^DATA_DIR must be a folder/);
});

test('of several that start at once, one serves and all share one Redis', async () => {
  const roles: Role[] = ['server', 'command', 'server', 'bulk', 'server'];
  const results = await Promise.allSettled(roles.map((role) => open(role)));
  const refusals = results.flatMap((result) => (result.status === 'rejected' ? [String(result.reason)] : []));
  expect(refusals).toEqual(Array(2).fill(expect.stringContaining('already serving')));
  const clients = String(await ask({ url: socket() }, 'CLIENT', 'LIST'));
  expect(clients.match(/name=fakebook-seat/g)).toHaveLength(3);
});

test('Redis stays until the last process that uses it has left', async () => {
  const command = await open('command');
  const server = await open('server');
  const pid = await pidOf(server);
  await command.close();
  expect(await pidOf(server)).toBe(pid);
  await server.close();
  expect(await ask(server, 'PING')).toBeUndefined();
});

test('a bulk command flushes less often only while it is alone', async () => {
  const bulk = await open('bulk');
  expect(await settingOf(bulk, 'appendfsync')).toBe('everysec');
  await open('server');
  await open('bulk');
  expect(await settingOf(bulk, 'appendfsync')).toBe('always');
});

test('a Redis that is killed comes back with its data, each time', async () => {
  const server = await open();
  await open('command');
  for (const day of ['Saturday', 'Sunday']) {
    await ask(server, 'SET', 'picnic', day);
    const pid = await pidOf(server);
    process.kill(pid, 'SIGKILL');
    await expect.poll(() => ask(server, 'GET', 'picnic')).toBe(day);
    expect(await pidOf(server)).not.toBe(pid);
  }
});

test('Redis ends when its parent is killed with -9, and the next start has the data', async () => {
  const parent = await openInAnotherProcess();
  await ask({ url: socket() }, 'SET', 'picnic', 'Sunday');
  parent.kill('SIGKILL');
  await expect.poll(() => existsSync(socket())).toBe(false);
  expect(await ask(await open(), 'GET', 'picnic')).toBe('Sunday');
});

test('an orphan is taken over, and ends with the process that took it', async () => {
  const orphan = await leaveOrphan();
  const server = await open();
  expect(await pidOf(server)).toBe(orphan.pid);
  await server.close();
  await expect.poll(() => orphan.isRunning()).toBe(false);
});

test.runIf(process.platform === 'linux')('an orphan whose socket has gone is replaced', async () => {
  const orphan = await leaveOrphan();
  rmSync(socket());
  expect(await ask(await open(), 'GET', 'picnic')).toBe('Sunday');
  await expect.poll(() => orphan.isRunning()).toBe(false);
});

test("a stale pid file that names another folder's Redis does it no harm", async () => {
  const neighbour = await open('server', join(dataDir, 'neighbour'));
  const pid = await pidOf(neighbour);
  await (await open()).close();
  writeFileSync(join(redisFolder(), 'redis.pid'), String(pid));
  await open();
  expect(await pidOf(neighbour)).toBe(pid);
});

test('a last write torn by a power cut is dropped, and the rest loads', async () => {
  const first = await open();
  await ask(first, 'SET', 'picnic', 'Sunday');
  await first.close();
  appendFileSync(appendOnlyFile(), '*3\r\n$3\r\nSET\r\n$6\r\npicnic\r\n$6\r\nMon');
  expect(await ask(await open(), 'GET', 'picnic')).toBe('Sunday');
});

test('damaged data stops the start with one line that points at the log', async () => {
  await (await open()).close();
  appendFileSync(appendOnlyFile(), 'not a command\r\n');
  await expect(open()).rejects.toThrow(
    /^The embedded Redis failed \(see .*redis\.log\): .*Bad file format.*$/,
  );
});

test('opening waits until a large data set has loaded', async () => {
  await (await open()).close();
  appendFileSync(appendOnlyFile(), '*2\r\n$4\r\nINCR\r\n$5\r\nlikes\r\n'.repeat(1_000_000));
  expect(await ask(await open(), 'GET', 'likes')).toBe('1000000');
});

test('where Redis is missing and cannot be fetched, the error gives the line to run', () => {
  const script = `
    import { findRedisProgram } from './src/platform/redis/embedded/program.ts';
    await findRedisProgram().catch((error) => console.log(error.message));`;
  const { stdout } = spawnSync(process.execPath, ['--import=tsx', '--input-type=module', '-e', script], {
    cwd: packagePath(''),
    env: { PATH: dataDir, XDG_CACHE_HOME: dataDir },
    encoding: 'utf8',
  });
  expect(stdout).toMatch(/^Redis is not installed.* or run: \w+ .+\n$/);
});
