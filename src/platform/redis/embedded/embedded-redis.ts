import { once } from 'node:events';
import { chmod, mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Redis } from 'ioredis';
import type { Log } from '../../log.ts';
import type { Child } from '../../programs/child.ts';
import { withLock } from '../../programs/lock.ts';
import { Restarter } from '../../programs/restarter.ts';
import { endStray } from '../../programs/stray.ts';
import { SetupError } from '../../setup-error.ts';
import { connectOnceListening, tryToConnect, untilLoaded } from './control-connection.ts';
import { findRedisProgram, REDIS } from './program.ts';
import { PID_FILE_NAME, serverFailure, spawnServer } from './server-process.ts';
import { type SocketAddress, socketAddress } from './socket.ts';

const SEAT_PREFIX = 'fakebook-seat-';

/** One `server` at a time may use a data folder. `bulk` trades a flush at each write for one at the end. */
export type Role = 'server' | 'command' | 'bulk';

async function seatedRoles(redis: Redis): Promise<string[]> {
  const clients = String(await redis.client('LIST'));
  return clients.match(new RegExp(`(?<= name=${SEAT_PREFIX})\\w+`, 'g')) ?? [];
}

/**
 * The private Redis of one data folder, shared by every Fakebook process that uses the folder.
 *
 * Each process holds a "seat": a named connection, which goes when the process does, even by `kill -9`.
 * The first to arrive starts Redis, any of them restarts it if it dies, and the last to leave shuts it down.
 * Arriving and leaving happen under a lock, so two servers never write the same files.
 */
export class EmbeddedRedis {
  readonly #folder: string;
  readonly #address: SocketAddress;
  readonly #role: Role;
  readonly #restarter: Restarter;
  #seat: Redis | undefined;
  #child: Child | undefined;

  private constructor(dataDir: string, role: Role, log: Log) {
    this.#folder = join(dataDir, 'redis');
    this.#address = socketAddress(this.#folder);
    this.#role = role;
    this.#restarter = new Restarter('The embedded Redis', log);
  }

  /** Starts the Redis of `dataDir`, or joins the running one, and waits until it has read its data. */
  static async open(dataDir: string, role: Role, log: Log): Promise<EmbeddedRedis> {
    const embedded = new EmbeddedRedis(dataDir, role, log);
    await makePrivateFolder(embedded.#folder);
    try {
      await embedded.#arrive();
    } catch (error) {
      await embedded.close();
      throw error;
    }
    return embedded;
  }

  /** The path of the socket, which stays the same when Redis is restarted. */
  get url(): string {
    return this.#address.path;
  }

  /** Leaves Redis to the other processes that use it; with none, shuts it down with everything on disk. */
  async close(): Promise<void> {
    await this.#restarter.close();
    try {
      await this.#locked(() => this.#leave());
    } finally {
      this.#seat?.disconnect();
      this.#address.remove();
    }
  }

  #locked<Result>(work: () => Promise<Result>): Promise<Result> {
    return withLock(join(this.#folder, 'start'), work);
  }

  async #arrive(): Promise<void> {
    const seat = await this.#locked(() => this.#takeSeat());
    try {
      await untilLoaded(seat);
      // A bulk command may have started this Redis.
      if (this.#role !== 'bulk') await seat.config('SET', 'appendfsync', 'always');
    } catch (error) {
      throw seat.status === 'ready' ? error : serverFailure(this.#folder);
    }
    seat.once('end', () => this.#restarter.restart(() => this.#arrive()));
  }

  async #takeSeat(): Promise<Redis> {
    this.#seat?.disconnect();
    this.#address.prepare();
    const seat = (await tryToConnect(this.url)) ?? (await this.#startServer());
    this.#seat = seat;
    const roles = await seatedRoles(seat).catch(() => {
      throw serverFailure(this.#folder);
    });
    if (this.#role === 'server' && roles.includes('server')) {
      throw new SetupError(
        `Another Fakebook is already serving ${dirname(this.#folder)}. Stop it, or set another DATA_DIR.`,
      );
    }
    await seat.client('SETNAME', SEAT_PREFIX + this.#role).catch(() => {
      throw serverFailure(this.#folder);
    });
    return seat;
  }

  async #startServer(): Promise<Redis> {
    const program = await findRedisProgram();
    // One whose socket has gone may still hold the data.
    await endStray(REDIS, join(this.#folder, PID_FILE_NAME));
    this.#child = await spawnServer(program, this.#folder, this.#role === 'bulk' ? 'everysec' : 'always');
    const seat = await connectOnceListening(this.url, this.#child);
    if (!seat) throw serverFailure(this.#folder);
    return seat;
  }

  async #leave(): Promise<void> {
    const seat = this.#seat;
    if (seat?.status !== 'ready') return;
    const ended = once(seat, 'end').catch(() => {});
    // Redis may be going down by itself: a service manager signals every process at once.
    const others = await seat
      .client('SETNAME', '')
      .then(() => seatedRoles(seat))
      .catch(() => []);
    if (others.length > 0) return this.#child?.disown();
    // A shutdown that works has no reply: the connection just closes.
    await seat.shutdown().catch((error: Error) => {
      if (seat.status === 'ready') throw error;
    });
    await ended;
    await this.#child?.exited;
  }
}

async function makePrivateFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await chmod(folder, 0o700);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : cause;
    throw new SetupError(`DATA_DIR must be a folder that you can write to (${reason}).`, { cause });
  }
}
