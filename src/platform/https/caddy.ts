import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import type { Log } from '../log.ts';
import { type Child, startChild } from '../programs/child.ts';
import type { Program } from '../programs/program.ts';
import { Restarter } from '../programs/restarter.ts';
import { endStray } from '../programs/stray.ts';
import { SetupError } from '../setup-error.ts';
import { caddyConfig } from './caddy-config.ts';
import { type CaddyEvent, eventOf, explainRefusal } from './caddy-log.ts';
import { CADDY, findCaddy } from './caddy-program.ts';
import { FILES, HttpsFolder } from './folder.ts';
import type { HttpsOptions } from './options.ts';
import { portProblem } from './ports.ts';

/** Serves https in front of the app, as a child process. Emits `certified` and `refused` as each order ends. */
export class Caddy extends EventEmitter<{ listening: []; certified: []; refused: [why: string] }> {
  /** Sent with each redirect from http. */
  readonly id = randomUUID();
  readonly #folder: HttpsFolder;
  readonly #restarter: Restarter;
  #child: Child | undefined;
  #lastError: string | undefined;
  /** When every challenge fails, the order's own error may say no more than that. */
  #failedChallenge: string | undefined;

  constructor(
    private readonly options: HttpsOptions,
    dataDir: string,
    private readonly log: Log,
  ) {
    super();
    this.#folder = new HttpsFolder(dataDir);
    this.#restarter = new Restarter('Caddy', log);
  }

  /** Passes requests to `upstream`, a host and port. Resolves once Caddy listens: the certificate may come later. */
  async start(upstream: string): Promise<void> {
    const folder = this.#folder;
    const program = await findCaddy();
    await endStray(CADDY, folder.pathOf('pid'));
    await mkdir(folder.path, { recursive: true, mode: 0o700 });
    await Promise.all([
      writeFile(
        folder.pathOf('config'),
        JSON.stringify(caddyConfig(this.options, upstream, this.id), null, 2),
      ),
      writeFile(folder.pathOf('id'), this.id),
      writeFile(folder.pathOf('acmeRoot'), this.options.acmeRoot ?? ''),
      rm(folder.pathOf('refusal'), { force: true }),
    ]);
    const home = { HOME: folder.path, XDG_DATA_HOME: folder.path, XDG_CONFIG_HOME: folder.path };
    await this.#run({ ...program, env: { ...program.env, ...home } });
  }

  async hasCertificate(): Promise<boolean> {
    return ((await this.#folder.certificate(this.options))?.until ?? 0) > Date.now();
  }

  async stop(): Promise<void> {
    await this.#restarter.close();
    await this.#child?.stop();
  }

  async #run(program: Program): Promise<void> {
    // Caddy would share a port with another Caddy in silence. But it may have a right to low ports that we lack.
    const problem = await portProblem(this.options);
    if (problem?.isTaken) throw new SetupError(problem.sentence);

    const args = ['run', '--config', FILES.config, '--pidfile', FILES.pid];
    const child = await startChild(program, args, {
      cwd: this.#folder.path,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    this.#child = child;
    this.#lastError = undefined;
    if (child.stderr) createInterface(child.stderr).on('line', (line) => this.#hear(eventOf(line)));

    await Promise.race([once(this, 'listening'), child.exited]);
    if (!child.isRunning()) {
      await rm(this.#folder.pathOf('pid'), { force: true });
      throw new SetupError(
        problem?.sentence ?? `Caddy ended as it started (${this.#lastError ?? 'it gave no reason'}).`,
      );
    }
    void child.exited.then(() => this.#restarter.restart(() => this.#run(program)));
  }

  #hear(event: CaddyEvent | undefined): void {
    if (event?.kind === 'listening') this.emit('listening');
    if (event?.kind === 'failed') this.#lastError = event.error;
    if (event?.kind === 'challengeFailed') this.#failedChallenge ??= event.error;
    if (event?.kind === 'certified') {
      this.#orderEnded(undefined);
      this.emit('certified');
    }
    if (event?.kind === 'refused') {
      const why = explainRefusal(this.#failedChallenge ?? event.error, this.options);
      this.#orderEnded(why);
      this.emit('refused', why);
    }
  }

  /** Keeps a refusal for `doctor` and the health page, which may run in other processes. */
  #orderEnded(why: string | undefined): void {
    this.#failedChallenge = undefined;
    const path = this.#folder.pathOf('refusal');
    try {
      if (why) writeFileSync(path, why);
      else rmSync(path, { force: true });
    } catch (err) {
      this.log.error({ err }, 'The state of the certificate could not be saved.');
    }
  }
}
