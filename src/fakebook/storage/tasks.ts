import { randomUUID } from 'node:crypto';
import type { Job, Queue as JobQueue, JobsOptions } from 'bullmq';
import type { Log } from '../../platform/log.ts';
import { Queue } from '../../platform/redis/bullmq.ts';
import { MINUTE } from '../../platform/time/units.ts';
import { NotFound, Refusal } from '../model/errors.ts';
import type { Store } from './store.ts';

export const QUEUE_NAME = 'tasks';

/** A mark is an entry in the outbox: a task's name and payload. One this old was left by a request that did not finish. */
const ABANDONED_AFTER_MS = 5000;
const STUCK_AFTER_MS = 5 * MINUTE;

const JOB_OPTIONS: JobsOptions = {
  // Enough for an outage of a few hours. Workers give up sooner on any other failure.
  attempts: 16,
  backoff: { type: 'exponential', delay: 500, jitter: 0.5 },
  removeOnComplete: true,
  removeOnFail: 10_000,
};

/** A mark that cannot be read becomes a job that fails in plain sight, and does not hold up the marks behind it. */
function taskIn(mark: string): { name: string; payload: object } {
  try {
    const { name, payload } = JSON.parse(mark) as { name: string; payload: object };
    return { name, payload };
  } catch {
    return { name: 'unreadable-mark', payload: { mark } };
  }
}

/** Work that follows from a write. It reads the records afresh, so it may run twice, late, or for no write at all. */
export interface Task<Payload> {
  /** Makes the write, then queues the task. If the process dies in between, the sweep queues it. */
  after<Result>(payload: Payload, write: () => Promise<Result>): Promise<Result>;
  /** The same for work that the next page must show: done before the answer, and queued only if that fails. */
  rightAfter<Result>(payload: Payload, write: () => Promise<Result>): Promise<Result>;
  enqueue(payload: Payload, options?: JobsOptions): Promise<void>;
  /** Does the work here, as part of another task. */
  now(payload: Payload): Promise<void>;
  /** Takes back a job that was queued with this `jobId` and has not begun. */
  cancel(jobId: string): Promise<unknown>;
}

/**
 * Durable follow-up work. A mark goes into the outbox before the write, not with it: the two need no common
 * slot, and no write can exist without its mark. Payloads hold ids, never members' text.
 */
export class Tasks {
  readonly queue: JobQueue;
  private readonly recurring = new Map<string, number>();
  private readonly handlers = new Map<string, (payload: never) => Promise<void>>();

  constructor(
    private readonly store: Store,
    private readonly log: Log,
  ) {
    this.queue = new Queue(QUEUE_NAME, {
      connection: store.redis,
      prefix: store.keys.queuePrefix,
      defaultJobOptions: JOB_OPTIONS,
      // BullMQ would urge Redis 6.2 at every start. `doctor` judges the version.
      skipVersionCheck: true,
      streams: { events: { maxLen: 10 } },
    });
    this.queue.on('error', (error) => log.debug({ err: error }, 'job queue unreachable'));
  }

  define<Payload extends object>(name: string, handler: (payload: Payload) => Promise<void>): Task<Payload> {
    this.handlers.set(name, handler);
    const enqueue = async (payload: Payload, options?: JobsOptions): Promise<void> => {
      await this.queue.add(name, payload, options);
    };
    return {
      enqueue,
      now: handler,
      cancel: (jobId) => this.queue.remove(jobId),
      after: (payload, write) => this.marked(name, payload, write, () => enqueue(payload)),
      rightAfter: (payload, write) => this.marked(name, payload, write, () => handler(payload)),
    };
  }

  /** Work that recurs, in whichever process is free. It must catch up by itself on what fell due while none was. */
  every(name: string, everyMs: number, handler: () => Promise<void>): void {
    this.handlers.set(name, handler);
    this.recurring.set(name, everyMs);
  }

  /** Starts what recurs, and runs each now. Any number of processes may call it. */
  async schedule(): Promise<void> {
    for (const [name, every] of this.recurring) {
      await this.queue.upsertJobScheduler(
        name,
        { every },
        { name, opts: { removeOnComplete: true, removeOnFail: 100 } },
      );
      await this.queue.add(name, {}, { deduplication: { id: name } });
    }
  }

  async perform(name: string, payload: unknown): Promise<void> {
    const handler = this.handlers.get(name);
    if (!handler) throw new Error(`No task is named ${name}`);
    const replicated = this.store.orderingFence();
    await handler(payload as never);
    await replicated();
  }

  /** Queues the tasks of requests that died. Safe to run from several processes at once. */
  async sweep(markedBefore = Date.now() - ABANDONED_AFTER_MS): Promise<void> {
    const { redis, keys } = this.store;
    for (const mark of await redis.zrangebyscore(keys.outbox, '-inf', markedBefore, 'LIMIT', 0, 1000)) {
      const { name, payload } = taskIn(mark);
      const replicated = this.store.orderingFence();
      await this.queue.add(name, payload);
      await replicated();
      await redis.zrem(keys.outbox, mark);
    }
  }

  /** How many jobs are in each state, and how long the next one has been due. */
  async pressure(): Promise<{ counts: Record<string, number>; lagSeconds: number }> {
    const [counts, [next]] = await Promise.all([
      this.queue.getJobCounts('waiting', 'active', 'delayed', 'failed'),
      this.queue.getJobs('waiting', 0, 0, true),
    ]);
    return {
      counts,
      lagSeconds: next ? Math.max(0, Date.now() - next.timestamp - (next.opts.delay ?? 0)) / 1000 : 0,
    };
  }

  /** The jobs that failed and wait for another try, among the next to fall due. */
  async retrying(): Promise<Job[]> {
    return (await this.queue.getDelayed(0, 499)).filter((job) => job?.failedReason);
  }

  /** How many marks the sweep should have queued long ago. */
  stuckMarks(): Promise<number> {
    return this.store.redis.zcount(this.store.keys.outbox, '-inf', Date.now() - STUCK_AFTER_MS);
  }

  /** How much work is owed now: marked, waiting or running. */
  async backlog(): Promise<number> {
    const marked = await this.store.redis.zcard(this.store.keys.outbox);
    return marked + (await this.queue.getJobCountByTypes('waiting', 'active'));
  }

  private async marked<Result>(
    name: string,
    payload: object,
    write: () => Promise<Result>,
    follow: () => Promise<void>,
  ): Promise<Result> {
    const { redis, keys } = this.store;
    const mark = JSON.stringify({ name, payload, request: randomUUID() });
    const replicated = this.store.orderingFence();
    await redis.zadd(keys.outbox, Date.now(), mark);
    await replicated();
    const result = await write().catch(async (error: unknown) => {
      if (error instanceof Refusal || error instanceof NotFound) await redis.zrem(keys.outbox, mark);
      throw error;
    });
    try {
      await follow();
      await replicated();
      await redis.zrem(keys.outbox, mark);
    } catch (error) {
      this.log.warn({ err: error, task: name }, 'left for the sweep');
    }
    return result;
  }
}
