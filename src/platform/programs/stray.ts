import { readFileSync, readlinkSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SetupError } from '../setup-error.ts';
import type { ProgramSpec } from './program.ts';

const PATIENCE_MS = 20_000;
const POLL_MS = 25;

/** Process ids are reused, so the file counts only if it names this program, at work in the file's own folder. */
function processIn(pidFile: string, { commands }: ProgramSpec): number | undefined {
  try {
    const pid = Number(readFileSync(pidFile, 'utf8'));
    const name = readFileSync(`/proc/${pid}/comm`, 'utf8');
    const isProgram = commands.some((command) => name.startsWith(command));
    return isProgram && readlinkSync(`/proc/${pid}/cwd`) === realpathSync(dirname(pidFile)) ? pid : undefined;
  } catch {
    return undefined;
  }
}

/** Ends a program that an earlier Fakebook left behind. Sees one on Linux only. */
export async function endStray(spec: ProgramSpec, pidFile: string): Promise<void> {
  const pid = processIn(pidFile, spec);
  if (pid === undefined) return;
  try {
    process.kill(pid, 'SIGTERM');
  } catch {
    // It was already on its way out.
  }
  const deadline = Date.now() + PATIENCE_MS;
  while (processIn(pidFile, spec) === pid) {
    if (Date.now() > deadline) {
      throw new SetupError(
        `A ${spec.name} (process ${pid}) holds ${dirname(pidFile)} and does not answer. End it first.`,
      );
    }
    await sleep(POLL_MS);
  }
}
