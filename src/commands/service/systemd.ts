import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { SetupError } from '../../platform/setup-error.ts';
import { MINUTE } from '../../platform/time/units.ts';

/** A first start may have to fetch Redis and Caddy. */
const PATIENCE_MS = 2 * MINUTE;
const POLL_MS = 1000;

export function systemctl(...args: string[]): void {
  const { status, stderr } = spawnSync('systemctl', args, { encoding: 'utf8' });
  if (status === 0) return;
  const reason = stderr?.trim().split('\n')[0] || 'this machine has no systemd';
  throw new SetupError(`systemctl ${args.join(' ')} failed: ${reason}`);
}

/** What the service has printed since `time`, once it has started or failed and has fallen quiet. */
export async function outputSince(time: number): Promise<{ output: string; isRunning: boolean }> {
  const args = ['--identifier=fakebook', `--since=@${time / 1000}`, '--output=cat', '--quiet'];
  for (let before = ''; ; await sleep(POLL_MS)) {
    const output = spawnSync('journalctl', args, { encoding: 'utf8' }).stdout?.trimEnd() ?? '';
    const [isRunning, hasFailed] = [output.includes('is running at'), /^error:/m.test(output)];
    const isSettled = (isRunning || hasFailed) && output === before;
    if (isSettled || Date.now() > time + PATIENCE_MS) return { output, isRunning: isRunning && !hasFailed };
    before = output;
  }
}
