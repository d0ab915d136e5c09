import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from '../config.ts';
import type { Fakebook } from '../fakebook/fakebook.ts';
import { startWorkers } from '../jobs/workers.ts';
import { SetupError } from '../setup-error.ts';
import { createApp } from '../web/app.ts';
import { withNetwork } from './open-network.ts';

// Together these stay inside the ten seconds that Docker allows before it kills.
const REQUEST_GRACE_MS = 3000;
const JOB_GRACE_MS = 3000;
const STOP_DEADLINE_MS = 9000;

const SLOWEST_UPLOAD_MS = 2 * 60 * 60 * 1000;

export interface ServeOptions {
  /** Runs once the network is open, before the first request. */
  prepare?(fakebook: Fakebook): Promise<void>;
}

/** Serves the network until the process is told to stop. Requests finish first, then jobs, then Redis. */
export async function serve(config: Config, { prepare }: ServeOptions = {}): Promise<void> {
  async function run(fakebook: Fakebook): Promise<void> {
    await prepare?.(fakebook);
    const server = createServer({ requestTimeout: SLOWEST_UPLOAD_MS }, createApp(fakebook, config));
    await listen(server, config);
    const workers = startWorkers(fakebook);
    const stopped = stopSignal();
    console.log(`Fakebook is running at ${addressOf(server)}`);
    await stopped;
    const closed = closeServer(server);
    fakebook.live.close();
    await closed;
    // A job that is cut short runs again after the next start.
    await Promise.race([workers.close(), sleep(JOB_GRACE_MS, undefined, { ref: false })]);
  }
  await withNetwork(config, run, { serving: true });
}

async function listen(server: Server, { port, host }: Config): Promise<void> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    const code = cause instanceof Error && 'code' in cause ? cause.code : undefined;
    throw new SetupError(whyNotListening(code, port, host), { cause });
  }
}

function whyNotListening(code: unknown, port: number, host: string): string {
  switch (code) {
    case 'EADDRINUSE':
      return `Port ${port} is already in use. Stop what is using it, or set PORT to another.`;
    case 'EACCES':
      return `This user may not listen on port ${port}. Set PORT to 1024 or above.`;
    default:
      return `Cannot listen on ${host} (${code}). Set HOST to an address of this machine, or to 0.0.0.0.`;
  }
}

function addressOf(server: Server): string {
  const { address, port } = server.address() as AddressInfo;
  if (address === '0.0.0.0' || address === '::')
    return `http://localhost:${port} (and on this machine's other addresses)`;
  return `http://${isIPv6(address) ? `[${address}]` : address}:${port}`;
}

/** The listeners stay, because one Ctrl-C arrives twice under npm: from the terminal, and passed on. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    function stop(): void {
      setTimeout(() => process.exit(), STOP_DEADLINE_MS).unref();
      resolve();
    }
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}

/** Lets requests finish, then cuts the connections that never would: streams and stalled clients. */
async function closeServer(server: Server): Promise<void> {
  const closeIdle = setInterval(() => server.closeIdleConnections(), 50);
  const closeAll = setTimeout(() => server.closeAllConnections(), REQUEST_GRACE_MS);
  await once(server.close(), 'close');
  clearInterval(closeIdle);
  clearTimeout(closeAll);
}
