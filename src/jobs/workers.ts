import { setTimeout as sleep } from 'node:timers/promises';
import type { Fakebook } from '../fakebook/fakebook.ts';
import { QUEUE_NAME } from '../fakebook/storage/tasks.ts';
import { type Backoff, waitAfter } from '../platform/backoff.ts';
import { Worker } from '../platform/redis/bullmq.ts';
import { isOutage } from '../platform/redis/outage.ts';
import { HOUR } from '../platform/time/units.ts';
import { keepConverting } from './converter.ts';
import { perform } from './perform.ts';

const SWEEP_EVERY_MS = 2000;
const SWEEP_BACKOFF: Backoff = { firstMs: 2 * SWEEP_EVERY_MS, longestMs: 15_000 };
const SWEEP_SCRATCH_EVERY_MS = HOUR;
const FINISH_WITHIN_MS = 3500;

export interface Workers {
  /** Lets running jobs finish, for a few seconds at most: another start takes up any that did not. */
  close(): Promise<void>;
}

/** Does a network's follow-up work (fan-out, notifications, videos) in this process. Any number of processes may. */
export function startWorkers(fakebook: Fakebook, { converts = true } = {}): Workers {
  const { store, tasks, scratch, log } = fakebook.system;
  const connection = store.backgroundConnection();
  const closing = new AbortController();
  const { signal } = closing;

  const worker = new Worker(QUEUE_NAME, (job) => perform(tasks, job, signal), {
    skipVersionCheck: true,
    connection,
    prefix: store.keys.queuePrefix,
    // Jobs that finish together share one flush of Redis's file.
    concurrency: 48,
    // A dead process's jobs go to another within these two times; they may do so any number of times.
    lockDuration: 10_000,
    stalledInterval: 5000,
    maxStalledCount: 100,
    runRetryDelay: Math.round(1000 * (1 + Math.random())),
  });
  worker.on('error', (error) => log[isOutage(error) ? 'debug' : 'warn']({ err: error }, 'worker failed'));
  worker.on('failed', (job, error) => {
    const facts = { err: error, task: job?.name, attempts: job?.attemptsMade };
    if (job?.finishedOn) log.error(facts, 'job failed, and is given up');
    else log.warn(facts, 'job failed');
  });

  /** Not a job: it must not depend on the queue that it feeds, and it writes nothing while idle. */
  async function keepSweeping(): Promise<void> {
    let isScheduled = false;
    let failures = 0;
    while (!signal.aborted) {
      try {
        if (isScheduled) await tasks.sweep();
        else await tasks.schedule();
        isScheduled = true;
        failures = 0;
      } catch (error) {
        if (!signal.aborted) log.warn({ err: error, failures: ++failures }, 'sweep put off');
      }
      const wait = failures > 0 ? waitAfter(failures, SWEEP_BACKOFF) : SWEEP_EVERY_MS;
      await sleep(wait, undefined, { signal }).catch(() => {});
    }
  }
  keepSweeping();
  const converting = converts && keepConverting(fakebook, signal);

  const sweepScratch = () =>
    Promise.all([scratch.sweep(), fakebook.system.uploads.sweep()]).catch((error: unknown) =>
      log.warn({ err: error }, 'cannot tidy'),
    );
  const scratchSweeper = setInterval(sweepScratch, SWEEP_SCRATCH_EVERY_MS);
  sweepScratch();

  return {
    async close() {
      closing.abort();
      clearInterval(scratchSweeper);
      const isReachable = connection.status === 'ready';
      const finished = Promise.all([worker.close(!isReachable), isReachable && converting]);
      await Promise.race([finished, sleep(FINISH_WITHIN_MS, undefined, { ref: false })]);
      connection.disconnect();
    },
  };
}
