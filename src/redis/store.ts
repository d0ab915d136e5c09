import { setTimeout as sleep } from 'node:timers/promises';
import type { ChainableCommander, Redis } from 'ioredis';
import { SetupError } from '../setup-error.ts';
import { connectForBackground, connectForRequests, connectOnce } from './connect.ts';
import { createKeys, type Keys } from './keys.ts';
import type { Call, Script } from './script.ts';

/** Keeps one command from holding Redis for more than a few milliseconds. */
const CALLS_PER_COMMAND = 500;

/** One network's part of a Redis. */
export class Store {
  private constructor(
    private readonly url: string,
    readonly redis: Redis,
    readonly keys: Keys,
    /** Channels are shared by all the databases of a Redis, so this one's name has the database in it. */
    readonly liveChannel: string,
  ) {}

  static async open(url: string, prefix: string): Promise<Store> {
    const redis = connectForRequests(url);
    let cause: Error | undefined;
    redis.once('error', (error: Error) => {
      cause = error;
    });
    try {
      await redis.connect();
      await redis.ping();
    } catch (error) {
      redis.disconnect();
      throw new SetupError(`Cannot use Redis: ${(cause ?? (error as Error)).message}. Check REDIS_URL.`);
    }
    return new Store(url, redis, createKeys(prefix), `${prefix}live:${redis.options.db ?? 0}`);
  }

  /** A connection to each server that holds keys, for SCAN and INFO. */
  masters(): Redis[] {
    return [this.redis];
  }

  /** A further connection, which the caller closes. */
  backgroundConnection(): Redis {
    return connectForBackground(this.url);
  }

  subscriberConnection(timeoutMs: number): Redis {
    return connectOnce(this.url, timeoutMs);
  }

  async run<Result>(script: Script<Result>, call: Call): Promise<Result> {
    const [result] = await this.evaluate(script, [call]);
    return result as Result;
  }

  /** The way to work across slots: many calls of one script, each shaped alike, in one round trip. */
  async runEach<Result>(script: Script<Result>, calls: Call[]): Promise<Result[]> {
    const commands: Promise<Result[]>[] = [];
    for (let start = 0; start < calls.length; start += CALLS_PER_COMMAND) {
      commands.push(this.evaluate(script, calls.slice(start, start + CALLS_PER_COMMAND)));
    }
    return (await Promise.all(commands)).flat(1);
  }

  /** MULTI over keys of one slot. Unlike ioredis's own `exec`, it rejects when any command fails. */
  async atomically(build: (multi: ChainableCommander) => ChainableCommander): Promise<unknown[]> {
    const replies = (await build(this.redis.multi()).exec()) ?? [];
    return replies.map(([error, reply]) => {
      if (error) throw error;
      return reply;
    });
  }

  /** In bytes. A limit of 0 is none. */
  async memory(): Promise<{ used: number; limit: number }> {
    const info = await this.redis.info('memory');
    const bytes = (name: string): number => Number(new RegExp(`^${name}:(\\d+)`, 'm').exec(info)?.[1] ?? 0);
    return { used: bytes('used_memory'), limit: bytes('maxmemory') };
  }

  /** Redis's append-only file holds what was deleted until it is rewritten. A hosted Redis may not allow that. */
  async forgetDeleted(): Promise<void> {
    const refusal = await this.redis.bgrewriteaof().then(
      () => undefined,
      (error: Error) => error,
    );
    if (!refusal?.message.includes('in progress')) return;
    // The rewrite that is running began too early.
    await sleep(500);
    await this.forgetDeleted();
  }

  close(): void {
    this.redis.disconnect();
  }

  private async evaluate<Result>(script: Script<Result>, calls: Call[]): Promise<Result[]> {
    const keys = calls.flatMap((call) => call.keys);
    const values = [...keys, calls.length, ...calls.flatMap((call) => call.args ?? [])];
    const reply = await this.redis.evalsha(script.sha, keys.length, ...values).catch((error: Error) => {
      if (!error.message.startsWith('NOSCRIPT')) throw error;
      return this.redis.eval(script.source, keys.length, ...values);
    });
    return JSON.parse(reply as string) as Result[];
  }
}
