import { setTimeout as sleep } from 'node:timers/promises';
import { type ChainableCommander, Cluster, type Redis } from 'ioredis';
import { waitAfter } from '../backoff.ts';
import { inBatches } from '../batches.ts';
import { SetupError } from '../setup-error.ts';
import { type Connection, connectForBackground, connectForRequests, connectOnce } from './connect.ts';
import { Outage } from './outage.ts';
import { type Fence, Replication } from './replication.ts';
import type { Call, Script } from './script.ts';
import type { Topology } from './topology.ts';

/** Keeps one command from holding Redis for more than a few milliseconds. */
const CALLS_PER_COMMAND = 500;
const CONNECT_WITHIN_MS = 10_000;
const REWRITE_TRIES = 20;

const tagOf = ({ keys: [key = ''] }: Call): string => key.slice(0, key.indexOf('}'));

function settingOf({ redisCluster, redisSentinels }: Topology): string {
  if (redisCluster) return 'REDIS_CLUSTER';
  return redisSentinels ? 'REDIS_SENTINELS and REDIS_SENTINEL_NAME' : 'REDIS_URL';
}

/** A connection to Redis, whether one server, Sentinel or Cluster, and the ways to run scripts on it. */
export class Database {
  readonly redis: Connection;
  readonly replication: Replication;
  readonly isCluster: boolean;

  protected constructor(private readonly topology: Topology) {
    // Left to itself, ioredis would try whatever is on this machine's usual port.
    if (!(topology.redisUrl ?? topology.redisSentinels ?? topology.redisCluster)) {
      throw new SetupError('Say where Redis is: give redisUrl, redisSentinels or redisCluster.');
    }
    this.redis = connectForRequests(topology);
    this.isCluster = this.redis instanceof Cluster;
    this.replication = new Replication(this.redis, () => this.masters(), topology);
  }

  protected async connect(): Promise<void> {
    const { redis, topology } = this;
    // The first error names the cause. What `connect` throws says only that the connection closed.
    let cause: Error | undefined;
    redis.once('error', (error: Error) => {
      cause = error;
    });
    const impatience = setTimeout(() => redis.disconnect(), CONNECT_WITHIN_MS);
    try {
      await redis.connect();
      await Promise.all(this.masters().map((master) => master.ping()));
      // ioredis goes on in database 0 when it cannot select the one asked for.
      if (cause?.message.includes('DB index')) throw cause;
    } catch (error) {
      redis.disconnect();
      throw new SetupError(
        `Cannot use Redis: ${(cause ?? (error as Error)).message.replace(/\.( Retrying.*)?$/, '')}. Check ${settingOf(topology)}.`,
      );
    } finally {
      clearTimeout(impatience);
    }
  }

  /** A connection to each server that holds keys, for SCAN and INFO. */
  masters(): Redis[] {
    return this.redis instanceof Cluster ? this.redis.nodes('master') : [this.redis];
  }

  /** A further connection, which the caller closes. */
  backgroundConnection(): Connection {
    return connectForBackground(this.topology);
  }

  /** In a Cluster, every server hears every channel. */
  subscriberConnection(timeoutMs: number): Redis {
    const servers = this.isCluster ? this.masters().filter(({ status }) => status === 'ready') : [];
    const server = servers[Math.floor(Math.random() * servers.length)]?.options;
    return connectOnce(
      this.topology,
      timeoutMs,
      server ? { host: server.host, port: server.port } : this.topology.redisCluster?.[0],
    );
  }

  /**
   * For a write that must not be lost while a later one is kept. One server replicates in order, so only a
   * Cluster, whose masters fail over apart, has to wait.
   */
  orderingFence(): Fence {
    return this.isCluster ? this.replication.fence() : async () => {};
  }

  async run<Result>(script: Script<Result>, call: Call): Promise<Result> {
    const [result] = await this.evaluate(script, [call]);
    return result as Result;
  }

  /** The way to work across slots: many calls of one script, each shaped alike, in one round trip. */
  async runEach<Result>(script: Script<Result>, calls: Call[]): Promise<Result[]> {
    const commands: Promise<Result[]>[] = [];
    let batch: Call[] = [];
    for (const [index, call] of calls.entries()) {
      batch.push(call);
      const next = calls[index + 1];
      if (next && batch.length < CALLS_PER_COMMAND && (!this.isCluster || tagOf(next) === tagOf(call)))
        continue;
      commands.push(this.evaluate(script, batch));
      batch = [];
    }
    return ([] as Result[]).concat(...(await Promise.all(commands)));
  }

  /** For a script that treats each of its keys alike. Outside a Cluster one call takes many, at half the cost. */
  async runOver(script: Script<unknown>, keys: string[], args: Call['args']): Promise<void> {
    const batches = inBatches(keys, this.isCluster ? 1 : CALLS_PER_COMMAND);
    await Promise.all(batches.map((batch) => this.run(script, { keys: batch, args })));
  }

  /** MULTI over keys of one slot. Unlike ioredis's own `exec`, it rejects when any command fails. */
  async atomically(build: (multi: ChainableCommander) => ChainableCommander): Promise<unknown[]> {
    const replies = (await build(this.redis.multi()).exec()) ?? [];
    return replies.map(([error, reply]) => {
      if (error) throw error;
      return reply;
    });
  }

  /** In bytes, over all masters. A limit of 0 is none. */
  async memory(): Promise<{ used: number; limit: number }> {
    const infos = await Promise.all(this.masters().map((master) => master.info('memory')));
    const bytes = (name: string): number =>
      infos.reduce((sum, info) => sum + Number(new RegExp(`^${name}:(\\d+)`, 'm').exec(info)?.[1] ?? 0), 0);
    return { used: bytes('used_memory'), limit: bytes('maxmemory') };
  }

  /** Redis's append-only file holds what was deleted until it is rewritten. A hosted Redis may not allow that. */
  async forgetDeleted(): Promise<void> {
    for (const master of this.masters()) {
      const isBusy = () =>
        master.bgrewriteaof().then(
          () => false,
          (error: Error) => error.message.includes('in progress'),
        );
      // A rewrite that is running began too early.
      for (let tries = 1; await isBusy(); tries++) {
        if (tries === REWRITE_TRIES) throw new Outage('Redis is still rewriting its append-only file');
        await sleep(waitAfter(tries, { firstMs: 200, longestMs: 10_000 }));
      }
    }
  }

  close(): void {
    this.redis.disconnect();
  }

  private async evaluate<Result>(script: Script<Result>, calls: Call[]): Promise<Result[]> {
    const values: (string | number)[] = [];
    for (const { keys } of calls) for (const key of keys) values.push(key);
    const keyCount = values.length;
    const firstArgs = calls[0]?.args;
    const areShared = calls.every(({ args }) => args === firstArgs);
    values.push(calls.length, firstArgs?.length ?? 0);
    for (const { args = [] } of areShared ? calls.slice(0, 1) : calls)
      for (const arg of args) values.push(arg);
    const reply = await this.redis.evalsha(script.sha, keyCount, ...values).catch((error: Error) => {
      if (!error.message.startsWith('NOSCRIPT')) throw error;
      return this.redis.eval(script.source, keyCount, ...values);
    });
    return JSON.parse(reply as string) as Result[];
  }
}
