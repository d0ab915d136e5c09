import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { loadConfig } from '../../../src/config/config.ts';
import { Fakebook } from '../../../src/fakebook/fakebook.ts';
import { socketAddress } from '../../../src/platform/redis/embedded/socket.ts';
import { commandLine } from '../../support/command.ts';
import { freePort } from '../../support/servers.ts';

export type Deployment = Awaited<ReturnType<typeof deploy>>;

/** A real `fakebook serve` with these settings, and a door of the test's own to its data. */
export async function deploy(settings: Record<string, string>) {
  const port = await freePort();
  const cli = commandLine({ PORT: String(port), RATE_LIMITS: 'off', NIGHTLY_BACKUPS: '0', ...settings });
  const config = loadConfig(settings, cli.folder);
  const outputs: { stdout: string; stderr: string }[] = [];

  async function start(command: 'serve' | 'worker') {
    const child = cli.start([command], {});
    outputs.push(child.output);
    await expect.poll(() => child.output.stdout + child.output.stderr).toContain('Fakebook is running');
    return child;
  }

  const web = await start('serve');
  const redisFolder = join(config.dataDir, 'redis');
  const isEmbedded = !(config.redisUrl || config.redisSentinels || config.redisCluster);
  const fakebook = await Fakebook.open({
    ...config,
    ...(isEmbedded && { redisUrl: socketAddress(redisFolder).path }),
    nightlyBackups: 0,
    passwordCost: 4,
  });
  onTestFinished(() => fakebook.close());

  return {
    url: `http://127.0.0.1:${port}`,
    dataDir: config.dataDir,
    redisFolder,
    web,
    fakebook,
    start,
    log: () => outputs.map(({ stdout, stderr }) => stdout + stderr).join(''),
  };
}
