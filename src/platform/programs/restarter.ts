import { setTimeout as sleep } from 'node:timers/promises';
import { Restarts } from '../backoff.ts';
import type { Log } from '../log.ts';

/** Starts a program again when it has died, more slowly each time, and in the end gives up. */
export class Restarter {
  readonly #restarts = new Restarts();
  readonly #closing = new AbortController();
  #restarting: Promise<void> | undefined;

  /** `name` begins the sentences in the log. */
  constructor(
    private readonly name: string,
    private readonly log: Log,
  ) {}

  /** Call it when the program has ended. `start` is tried until it does not throw. */
  restart(start: () => Promise<unknown>): void {
    if (!this.#closing.signal.aborted) this.#restarting = this.#keepTrying(start);
  }

  /** Once this resolves, no start is under way and none will follow. */
  async close(): Promise<void> {
    this.#closing.abort();
    await this.#restarting;
  }

  async #keepTrying(start: () => Promise<unknown>): Promise<void> {
    const { signal } = this.#closing;
    this.log.warn(`${this.name} stopped. Starting it again.`);
    for (let wait = this.#restarts.nextWait(); wait !== undefined; wait = this.#restarts.nextWait()) {
      await sleep(wait, undefined, { signal }).catch(() => {});
      if (signal.aborted) return;
      try {
        await start();
        return;
      } catch (err) {
        this.log.error({ err }, `${this.name} did not start.`);
      }
    }
    this.log.fatal(`${this.name} keeps failing, and is given up. Mend the cause, then restart Fakebook.`);
  }
}
