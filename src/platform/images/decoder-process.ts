import { type ChildProcess, fork } from 'node:child_process';
import { createRequire } from 'node:module';
import { Socket } from 'node:net';
import { constants, setPriority } from 'node:os';
import { pathToFileURL } from 'node:url';
import { isBuilt, programPath } from '../package.ts';
import type { Conversion, Outcome, Report } from './messages.ts';

/** Past this the process is replaced: neither WebAssembly nor malloc gives memory back. */
const MOST_RESIDENT_BYTES = 350 * 1024 * 1024;

/** The server's handle on one child process, which takes one conversion at a time. */
export class DecoderProcess {
  readonly #child = startChild();
  readonly #ended: Promise<void>;
  #running = true;
  #complaints = '';

  constructor() {
    this.#child.stderr?.on('data', (text: Buffer) => this.#note(text.toString()));
    this.#ended = new Promise<void>((resolve) => {
      this.#child.once('close', () => resolve());
      this.#child.on('error', (error) => {
        this.#note(error.message);
        if (this.#child.pid === undefined) resolve();
      });
    }).then(() => {
      this.#running = false;
    });
  }

  get running(): boolean {
    return this.#running;
  }

  /** Rejects only if the process ended before it had begun on the photo. */
  async convert(conversion: Conversion, timeLimitMs: number): Promise<Outcome> {
    const timer = setTimeout(() => this.end(), timeLimitMs);
    let started = false;
    const finished = new Promise<Extract<Report, { kind: 'finished' }>>((resolve) => {
      this.#child.on('message', (report: Report) => {
        if (report.kind === 'started') started = true;
        if (report.kind === 'finished') resolve(report);
      });
    });
    this.#holdServerOpen(true);
    if (this.#child.connected) this.#child.send(conversion);

    const report = await Promise.race([finished, this.#ended]);
    clearTimeout(timer);
    this.#child.removeAllListeners('message');
    this.#holdServerOpen(false);
    if (!report && !started) throw new Error(`The image decoder did not start. ${this.#complaints}`.trim());
    if (!report) return { kind: 'unusable', fault: 'tooDemanding' };
    if (report.residentBytes > MOST_RESIDENT_BYTES) await this.end();
    return report.outcome;
  }

  end(): Promise<void> {
    if (this.#running) {
      this.#running = false;
      this.#holdServerOpen(true);
      this.#child.kill('SIGKILL');
    }
    return this.#ended;
  }

  #holdServerOpen(hold: boolean): void {
    const errors = this.#child.stderr instanceof Socket ? this.#child.stderr : undefined;
    for (const handle of [this.#child, this.#child.channel, errors]) handle?.[hold ? 'ref' : 'unref']();
  }

  #note(complaint: string): void {
    this.#complaints = (this.#complaints + complaint).slice(-2000);
  }
}

function startChild(): ChildProcess {
  const child = fork(programPath('platform/images/decoder/main'), {
    execArgv: isBuilt ? [] : ['--import', typeScriptLoader()],
    // With an arena for each thread, glibc keeps much of what libvips frees.
    env: { ...process.env, MALLOC_ARENA_MAX: '2' },
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  try {
    // Done at once and from here: on Linux a priority reaches only the threads that start after it is set.
    if (child.pid) setPriority(child.pid, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The server itself runs lower still, or the system forbids the change.
  }
  return child;
}

function typeScriptLoader(): string {
  return pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;
}
