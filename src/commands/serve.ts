import type { Config } from '../config/config.ts';
import type { Fakebook } from '../fakebook/fakebook.ts';
import { checkRedisServers } from './doctor/redis.ts';
import { checkSettings } from './doctor/settings.ts';
import { withNetwork } from './open-network.ts';
import { announce } from './serve/announce.ts';
import type { Front } from './serve/https.ts';
import { onLan } from './serve/lan.ts';
import { startWebProcesses } from './serve/processes.ts';
import type { Serving } from './serve/web-server.ts';
import { stopSignal } from './stop-signal.ts';

export interface ServeOptions {
  /** Serve the home network, whatever the settings say. */
  lan?: boolean;
  /** Runs once the network is open, before the first request. */
  prepare?(fakebook: Fakebook): Promise<void>;
}

/** Caddy alone faces the world, so the app listens and trusts only on loopback, and on neither of Caddy's ports. */
function behindCaddy(config: Config): Config {
  if (!config.https) return config;
  const isCaddys = [config.https.httpPort, config.https.httpsPort].includes(config.port);
  return { ...config, host: '127.0.0.1', trustProxy: '127.0.0.1', port: isCaddys ? 0 : config.port };
}

async function startServing(fakebook: Fakebook, config: Config): Promise<Serving> {
  if (config.workers > 1) return startWebProcesses(config, fakebook.system.log);
  // A process that only starts others has no use for the pages' code.
  const { startWebServer } = await import('./serve/web-server.ts');
  return startWebServer(fakebook, config);
}

/** Serves the network until the process is told to stop. Requests finish first, then jobs, then Caddy and Redis. */
export async function serve(settings: Config, { lan, prepare }: ServeOptions = {}): Promise<void> {
  const config = lan || settings.lan ? onLan(settings) : behindCaddy(settings);

  async function run(fakebook: Fakebook): Promise<void> {
    const { log, store } = fakebook.system;
    for (const finding of [...checkSettings(config), ...(await checkRedisServers(store))]) log.warn(finding);
    await prepare?.(fakebook);
    const { address, stop } = await startServing(fakebook, config);
    let front: Front | undefined;
    try {
      if (config.https) {
        const { startHttps } = await import('./serve/https.ts');
        front = await startHttps(config.https, address, { dataDir: config.dataDir, log });
      }
      const stopped = stopSignal().then(() => 'stopped');
      if ((await Promise.race([stopped, front?.ready])) !== 'stopped')
        await announce(fakebook, config, address);
      await stopped;
    } finally {
      await stop().finally(() => front?.stop());
    }
  }
  await withNetwork(config, run, 'server');
}
