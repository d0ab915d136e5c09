import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SetupError } from '../../setup-error.ts';
import type { RedisProgram } from './debian-package.ts';
import { SOCKET_NAME } from './socket.ts';

export const PID_FILE_NAME = 'redis.pid';
const LOG_NAME = 'redis.log';

/** `always`: on disk before Redis answers. `everysec`: on disk within a second, and at shutdown. */
export type Fsync = 'always' | 'everysec';

// Paths are relative to the server's folder, so that the socket's fits however deep the folder is.
const SETTINGS = {
  port: '0',
  unixsocket: SOCKET_NAME,
  unixsocketperm: '600',
  pidfile: PID_FILE_NAME,
  loglevel: 'warning',
  save: '',
  appendonly: 'yes',
  'aof-load-truncated': 'yes',
  'maxmemory-policy': 'noeviction',
  // The name of zset-max-listpack-entries that every version knows. Small sorted sets take a sixth of the memory.
  'zset-max-ziplist-entries': '256',
};

export interface ServerProcess {
  readonly pid: number;
  readonly exited: Promise<unknown>;
  isRunning(): boolean;
  /** Lets the server outlive this process. */
  disown(): void;
}

/**
 * Ends `pid` when this process ends, however it ends: the system then closes the pipe that the shell is
 * reading. Returns a function that calls the watch off.
 */
function endWithThisProcess(pid: number): () => void {
  const watcher = spawn('/bin/sh', ['-c', 'read -r _ || kill "$1"', 'fakebook-redis-watch', String(pid)], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  watcher.unref();
  watcher.stdin.on('error', () => {});
  return () => {
    if (watcher.stdin.writable) watcher.stdin.end('\n');
  };
}

/** Starts a Redis on the data in `folder`. It may not be listening yet when this resolves. */
export async function spawnServer(
  program: RedisProgram,
  folder: string,
  fsync: Fsync,
): Promise<ServerProcess> {
  const args = Object.entries({ ...SETTINGS, appendfsync: fsync }).flatMap(([name, value]) => [
    `--${name}`,
    value,
  ]);
  const log = openSync(join(folder, LOG_NAME), 'w');
  // Its own process group keeps Ctrl-C from it: Redis has to outlast the requests and jobs that are finishing.
  const child = spawn(program.command, args, {
    cwd: folder,
    env: program.env,
    detached: true,
    stdio: ['ignore', log, log],
  });
  closeSync(log);
  if (child.pid === undefined) throw (await once(child, 'error'))[0];
  const stopWatching = endWithThisProcess(child.pid);
  return {
    pid: child.pid,
    exited: once(child, 'exit').then(stopWatching),
    isRunning: () => child.exitCode === null && child.signalCode === null,
    disown() {
      stopWatching();
      child.unref();
    },
  };
}

/** Why the server in `folder` stopped, in its own last words. */
export function serverFailure(folder: string): SetupError {
  const log = join(folder, LOG_NAME);
  const lastLine = readFileSync(log, 'utf8').trim().split('\n').at(-1) ?? '';
  return new SetupError(`The embedded Redis failed (see ${log}): ${lastLine.replace(/^.*? # /, '')}`);
}
