import { type ChildProcess, type StdioOptions, spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Program } from './program.ts';

type StopSignal = 'TERM' | 'KILL';

export interface Child {
  readonly pid: number;
  readonly stdout: ChildProcess['stdout'];
  readonly stderr: ChildProcess['stderr'];
  /** Resolves once it has ended, and all that it wrote has been read. */
  readonly exited: Promise<unknown>;
  isRunning(): boolean;
  hasSucceeded(): boolean;
  /** Asks it to end, and waits until it has. */
  stop(): Promise<unknown>;
  /** Lets it outlive this process. */
  disown(): void;
}

/**
 * Ends `pid` when this process ends, however it ends: the system then closes the pipe that the shell is
 * reading. Returns a function that calls the watch off.
 */
function endWithThisProcess(pid: number, signal: StopSignal): () => void {
  const script = `read -r _ || kill -${signal} "$1"`;
  const watcher = spawn('/bin/sh', ['-c', script, 'fakebook-watch', String(pid)], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  watcher.unref();
  watcher.stdin.on('error', () => {});
  return () => {
    if (watcher.stdin.writable) watcher.stdin.end('\n');
  };
}

/** Starts a program that ends when this process does, even by `kill -9`. */
export async function startChild(
  { command, env }: Program,
  args: string[],
  { stopWith = 'TERM', ...options }: { cwd: string; stdio: StdioOptions; stopWith?: StopSignal },
): Promise<Child> {
  // Its own process group keeps Ctrl-C from it: it has to outlast the requests and jobs that are finishing.
  const child = spawn(command, args, { ...options, env, detached: true });
  if (child.pid === undefined) throw (await once(child, 'error'))[0];
  const stopWatching = endWithThisProcess(child.pid, stopWith);
  const exited = once(child, 'close').then(stopWatching);
  return {
    pid: child.pid,
    stdout: child.stdout,
    stderr: child.stderr,
    exited,
    isRunning: () => child.exitCode === null && child.signalCode === null,
    hasSucceeded: () => child.exitCode === 0,
    stop() {
      child.kill(`SIG${stopWith}`);
      return exited;
    },
    disown() {
      stopWatching();
      child.unref();
    },
  };
}
