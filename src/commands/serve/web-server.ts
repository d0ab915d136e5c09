import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Config } from '../../config/config.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { startWorkers } from '../../jobs/workers.ts';
import { keepHeapSmall } from '../../platform/heap.ts';
import { SetupError } from '../../platform/setup-error.ts';
import { HOUR, MINUTE } from '../../platform/time/units.ts';
import { createApp } from '../../web/app.ts';

const REQUEST_GRACE_MS = 4000;
/** A form without scripts sends its files in one request: 4 GB take 18 hours at 500 kbit/s. */
const SLOWEST_UPLOAD_MS = 24 * HOUR;
/** Longer than a proxy keeps an idle connection (Caddy: two minutes), or it may send a request down one that is closing. */
const KEEP_ALIVE_MS = 3 * MINUTE;

export interface Serving {
  address: Pick<AddressInfo, 'address' | 'port'>;
  /** Stops accepting, ends live streams, and lets requests finish, then jobs. */
  stop(): Promise<void>;
}

/** Serves from this process. */
export async function startWebServer(fakebook: Fakebook, config: Config): Promise<Serving> {
  keepHeapSmall();
  const server = createServer(
    { requestTimeout: SLOWEST_UPLOAD_MS, keepAliveTimeout: KEEP_ALIVE_MS },
    createApp(fakebook, config),
  );
  await listen(server, config);
  const workers = config.jobs ? startWorkers(fakebook) : undefined;
  return {
    address: server.address() as AddressInfo,
    async stop() {
      const closed = closeServer(server);
      fakebook.notifications.live.close();
      await closed;
      await workers?.close();
    },
  };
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

/** Lets requests finish, then cuts the connections that never would. */
async function closeServer(server: Server): Promise<void> {
  const closeIdle = setInterval(() => server.closeIdleConnections(), 50);
  const closeAll = setTimeout(() => server.closeAllConnections(), REQUEST_GRACE_MS);
  await once(server.close(), 'close');
  clearInterval(closeIdle);
  clearTimeout(closeAll);
}
