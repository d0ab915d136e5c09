import { writeFile } from 'node:fs';
import { Worker } from 'node:worker_threads';

const WATCH_PARENT = `
  const { workerData: parent } = require('node:worker_threads');
  setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGKILL'), 250);
`;

export function dieWithParent(): void {
  // Not process.exit(), which waits for libvips to finish.
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  // Decoding HEIC blocks this thread, so another one keeps watch too.
  new Worker(WATCH_PARENT, { eval: true, execArgv: [], workerData: process.ppid }).unref();
  // Ctrl-C reaches the whole process group, but the server may want to finish an upload first.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
}

/** Asks Linux to sacrifice this process before the server or Redis. Other systems have no such file. */
export function dieFirstWhenMemoryRunsOut(): void {
  writeFile('/proc/self/oom_score_adj', '1000', () => {});
}
