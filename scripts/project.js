// The scripts in this folder run before anything is installed, so they use only what comes with Node.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const inProject = (...parts) => join(root, ...parts);

export function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

/** Runs a set-up step. Its output goes to stderr, which leaves stdout to the command that was asked for. */
export function runStep(command, args, failure) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2] });
  if (status !== 0) fail(failure);
}
