import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Child, startChild } from '../../programs/child.ts';
import type { Program } from '../../programs/program.ts';
import { SetupError } from '../../setup-error.ts';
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

/** Starts a Redis on the data in `folder`. It may not be listening yet when this resolves. */
export async function spawnServer(program: Program, folder: string, fsync: Fsync): Promise<Child> {
  const args = Object.entries({ ...SETTINGS, appendfsync: fsync }).flatMap(([name, value]) => [
    `--${name}`,
    value,
  ]);
  const log = openSync(join(folder, LOG_NAME), 'w');
  return startChild(program, args, { cwd: folder, stdio: ['ignore', log, log] }).finally(() =>
    closeSync(log),
  );
}

/** Why the server in `folder` stopped, in its own last words. */
export function serverFailure(folder: string): SetupError {
  const log = join(folder, LOG_NAME);
  const lastLine = readFileSync(log, 'utf8').trim().split('\n').at(-1) ?? '';
  return new SetupError(`The embedded Redis failed (see ${log}): ${lastLine.replace(/^.*? # /, '')}`);
}
