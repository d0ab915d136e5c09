import cluster, { type Worker } from 'node:cluster';
import { once } from 'node:events';
import type { Config } from '../../config/config.ts';
import { Restarts } from '../../platform/backoff.ts';
import type { Log } from '../../platform/log.ts';
import { programPath } from '../../platform/package.ts';
import { SetupError } from '../../platform/setup-error.ts';
import type { Serving } from './web-server.ts';

/** What a web process tells the one that started it. */
export type Report = { address: Serving['address'] } | { error: string };

/** Serves from several child processes on one port, and replaces any that dies. */
export async function startWebProcesses(config: Config, log: Log): Promise<Serving> {
  cluster.setupPrimary({ exec: programPath('commands/serve/web-process'), args: [] });
  let isStopping = false;

  function start(restarts = new Restarts()): Promise<Serving['address']> {
    const child = cluster.fork();
    return new Promise((resolve, reject) => {
      child.on('message', (report: Report | 'ready') => {
        if (report === 'ready') child.send(config);
        else if ('error' in report) reject(new SetupError(report.error));
        else resolve(report.address);
      });
      child.on('error', reject).on('exit', (code, signal) => {
        reject(new SetupError(`A web process ended as it started (${signal ?? code}).`));
        if (isStopping) return;
        const wait = restarts.nextWait();
        if (wait === undefined)
          return log.fatal({ code, signal }, 'a web process keeps ending, and is given up');
        log.warn({ code, signal }, 'a web process ended, and is being replaced');
        setTimeout(
          () =>
            isStopping ||
            start(restarts).catch((error: unknown) => log.error({ err: error }, 'no web process')),
          wait,
        );
      });
    });
  }

  async function end(child: Worker | undefined): Promise<void> {
    if (!child || child.isDead()) return;
    const exited = once(child, 'exit');
    child.process.kill('SIGTERM');
    await exited;
  }

  async function stop(): Promise<void> {
    isStopping = true;
    await Promise.all(Object.values(cluster.workers ?? {}).map(end));
  }

  try {
    const [address] = await Promise.all([
      start(),
      ...Array.from({ length: config.workers - 1 }, () => start()),
    ]);
    return { address, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
