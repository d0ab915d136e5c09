import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { packagePath } from '../../src/platform/package.ts';

export interface Running {
  url: string;
  pid: number;
  /** From the start of the process to its first page. */
  startMs: number;
  stop(): Promise<void>;
}

const children = new Set<ChildProcess>();
process.on('exit', () => {
  for (const child of children) child.kill();
});

function launch(args: string[], settings: Record<string, string>): ChildProcess {
  const { PATH, HOME } = process.env;
  const child = spawn(process.execPath, args, {
    cwd: '/',
    env: { PATH, HOME, PORT: '0', ...settings },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  children.add(child.on('exit', () => children.delete(child)));
  return child;
}

export const CLI = packagePath('dist/cli.js');

export async function runToEnd(args: string[], settings: Record<string, string>): Promise<void> {
  const child = launch(args, settings);
  child.stdout?.resume();
  const [code] = await once(child, 'exit');
  if (code !== 0) throw new Error(`${args.join(' ')} failed`);
}

/** Starts a server that prints its address. */
export async function startServer(args: string[], settings: Record<string, string>): Promise<Running> {
  const startedAt = performance.now();
  const child = launch(args, settings);
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout?.on('data', (text) => {
      const [address] = /http:\/\/127[\d.:]+/.exec(text) ?? [];
      if (address) resolve(address);
    });
    child.on('exit', () => reject(new Error(`${args.join(' ')} ended`)));
  });
  await (await fetch(url)).arrayBuffer();
  return {
    url,
    pid: child.pid ?? 0,
    startMs: performance.now() - startedAt,
    async stop() {
      if (child.kill()) await once(child, 'exit');
    },
  };
}

export const residentBytes = (pid: number): number =>
  Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) * 1024;
