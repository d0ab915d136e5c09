import { readFileSync, readlinkSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SetupError } from '../../setup-error.ts';
import { POLL_MS } from './control-connection.ts';
import { PID_FILE_NAME } from './server-process.ts';

const PATIENCE_MS = 20_000;

/** Process ids are reused, so the pid file counts only if it names a Redis that works in this very folder. */
function serverIn(folder: string): number | undefined {
  try {
    const pid = Number(readFileSync(join(folder, PID_FILE_NAME), 'utf8'));
    const isRedis = /^(redis|valkey)-server/.test(readFileSync(`/proc/${pid}/comm`, 'utf8'));
    return isRedis && readlinkSync(`/proc/${pid}/cwd`) === realpathSync(folder) ? pid : undefined;
  } catch {
    return undefined;
  }
}

/** Ends a Redis that still holds the data in `folder` though its socket has gone. Sees one on Linux only. */
export async function endStrayServer(folder: string): Promise<void> {
  const pid = serverIn(folder);
  if (pid === undefined) return;
  process.kill(pid, 'SIGTERM');
  const deadline = Date.now() + PATIENCE_MS;
  while (serverIn(folder) === pid) {
    if (Date.now() > deadline) {
      throw new SetupError(`A Redis (process ${pid}) holds ${folder} and does not answer. End it first.`);
    }
    await sleep(POLL_MS);
  }
}
