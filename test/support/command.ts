import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { packagePath } from '../../src/platform/package.ts';

const TSX = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;

type Settings = Record<string, string>;

/** An empty folder in which to run the real `fakebook` command. It goes with the test, as do its processes. */
export function commandLine(settings: Settings = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'fakebook-command-'));
  const stops: (() => Promise<unknown>)[] = [];
  onTestFinished(async () => {
    await Promise.all(stops.map((stop) => stop()));
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  });

  function start(args: string[], more: Settings) {
    // None of the shell's own settings get through.
    const { PATH, HOME, XDG_CACHE_HOME } = process.env;
    const child = spawn(process.execPath, ['--import', TSX, packagePath('src/cli.ts'), ...args], {
      cwd: folder,
      env: { PATH, HOME, XDG_CACHE_HOME, PORT: '0', ...settings, ...more },
    });
    const output = { stdout: '', stderr: '' };
    child.stdout.on('data', (text) => (output.stdout += text));
    child.stderr.on('data', (text) => (output.stderr += text));
    const ended = once(child, 'close').then(() => ({ ...output, exitCode: child.exitCode }));
    function stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return ended;
    }
    stops.push(stop);
    return { pid: Number(child.pid), output, ended, stop };
  }

  return {
    folder,
    start,
    run: (args: string[], more: Settings = {}) => start(args, more).ended,
    async serve() {
      const { output, stop } = start(['serve'], {});
      await expect.poll(() => output.stdout + output.stderr).toContain('is running at');
      return { url: String(output.stdout.match(/http:\S+/)), stop };
    },
  };
}
