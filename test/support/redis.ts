import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Child } from '../../src/platform/programs/child.ts';
import { connectOnceListening, untilLoaded } from '../../src/platform/redis/embedded/control-connection.ts';
import { findRedisProgram } from '../../src/platform/redis/embedded/program.ts';
import { serverFailure, spawnServer } from '../../src/platform/redis/embedded/server-process.ts';
import { socketAddress } from '../../src/platform/redis/embedded/socket.ts';

export interface ThrowawayRedis {
  readonly url: string;
  readonly pid: number;
  /** A clean shutdown. The data stays. */
  stop(): Promise<void>;
  /** A crash. The data stays. */
  kill(): Promise<void>;
  /** Starts it again, with the same data at the same address. */
  start(): Promise<void>;
  /** Ends it and deletes its data. */
  remove(): Promise<void>;
}

/** A Redis of the test's own, in a temporary folder. Unlike the embedded one, it stays down when stopped. */
export async function startRedis(): Promise<ThrowawayRedis> {
  const program = await findRedisProgram();
  const folder = await mkdtemp(join(tmpdir(), 'fakebook-redis-'));
  const address = socketAddress(folder);
  address.prepare();

  async function launch(): Promise<Child> {
    const launched = await spawnServer(program, folder, 'everysec');
    const redis = await connectOnceListening(address.path, launched);
    if (!redis) throw serverFailure(folder);
    await untilLoaded(redis);
    redis.disconnect();
    return launched;
  }

  let server = await launch();

  async function end(signal: NodeJS.Signals): Promise<void> {
    if (server.isRunning()) process.kill(server.pid, signal);
    await server.exited;
  }

  return {
    url: address.path,
    get pid() {
      return server.pid;
    },
    stop: () => end('SIGTERM'),
    kill: () => end('SIGKILL'),
    async start() {
      if (!server.isRunning()) server = await launch();
    },
    async remove() {
      await end('SIGKILL');
      address.remove();
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    },
  };
}
