import type { Config } from '../config/config.ts';
import { startWorkers } from '../jobs/workers.ts';
import { withNetwork } from './open-network.ts';
import { onLan } from './serve/lan.ts';
import { stopSignal } from './stop-signal.ts';

/** Runs jobs, and serves no pages, until the process is told to stop. */
export function worker(config: Config): Promise<void> {
  return withNetwork(config.lan ? onLan(config) : config, async (fakebook) => {
    const stopped = stopSignal();
    const workers = startWorkers(fakebook);
    console.log('Fakebook is running jobs');
    await stopped;
    await workers.close();
  });
}
