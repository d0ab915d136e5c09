import { appendFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startServer } from '../../support/servers.ts';
import { deploy } from './deployment.ts';

/** Servers that go with the test. */
export async function own<Servers extends { remove(): Promise<unknown> }>(starting: Promise<Servers>) {
  const servers = await starting;
  onTestFinished(async () => void (await servers.remove()));
  return servers;
}

export async function deployOnOutsideRedis(settings: Record<string, string> = {}) {
  const server = await own(startServer(['appendfsync always']));
  return { server, site: await deploy({ REDIS_URL: `redis://${server.host}:${server.port}`, ...settings }) };
}

/** Leaves a transaction that breaks off in mid-command at the end of the append-only file. */
export function tearLastWrite(folder: string) {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const file = files.find((name) => /(\.incr|^appendonly)\.aof$/.test(name));
  if (!file) throw new Error(`No append-only file in ${folder}`);
  appendFileSync(join(folder, file), '*1\r\n$5\r\nMULTI\r\n*3\r\n$3\r\nSET\r\n$4\r\ntorn\r\n$20\r\nhalf a');
}
