import { isIPv6 } from 'node:net';
import type { Config } from '../config/config.ts';
import type { Fakebook } from '../fakebook/fakebook.ts';
import { checkRedisServers } from './doctor/redis.ts';
import { checkSettings } from './doctor/settings.ts';
import { withNetwork } from './open-network.ts';
import { startWebProcesses } from './serve/processes.ts';
import type { Serving } from './serve/web-server.ts';
import { stopSignal } from './stop-signal.ts';

export interface ServeOptions {
  /** Runs once the network is open, before the first request. */
  prepare?(fakebook: Fakebook): Promise<void>;
}

async function startServing(fakebook: Fakebook, config: Config): Promise<Serving> {
  if (config.workers > 1) return startWebProcesses(config, fakebook.system.log);
  // A process that only starts others has no use for the pages' code.
  const { startWebServer } = await import('./serve/web-server.ts');
  return startWebServer(fakebook, config);
}

function urlOf({ address, port }: Serving['address']): string {
  if (address === '0.0.0.0' || address === '::')
    return `http://localhost:${port} (and on this machine's other addresses)`;
  return `http://${isIPv6(address) ? `[${address}]` : address}:${port}`;
}

/** Serves the network until the process is told to stop. Requests finish first, then jobs, then Redis. */
export async function serve(config: Config, { prepare }: ServeOptions = {}): Promise<void> {
  async function run(fakebook: Fakebook): Promise<void> {
    const findings = [...checkSettings(config), ...(await checkRedisServers(fakebook.system.store))];
    for (const finding of findings) fakebook.system.log.warn(finding);
    await prepare?.(fakebook);
    const { address, stop } = await startServing(fakebook, config);
    const stopped = stopSignal();
    console.log(`Fakebook is running at ${urlOf(address)}`);
    await stopped;
    await stop();
  }
  await withNetwork(config, run, 'server');
}
