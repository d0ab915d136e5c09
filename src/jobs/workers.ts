import { setTimeout as sleep } from 'node:timers/promises';
import type { Job } from 'bullmq';
import type { Fakebook } from '../fakebook/fakebook.ts';
import { QUEUE_NAME } from '../fakebook/tasks.ts';
import { Worker } from '../redis/bullmq.ts';
import { isOutage } from '../redis/outage.ts';
import { HOUR } from '../time/units.ts';

const SWEEP_EVERY_MS = 2000;
const SWEEP_SCRATCH_EVERY_MS = HOUR;
const FINISH_WITHIN_MS = 3500;
const OUTAGE_PAUSE_MS = 500;

export interface Workers {
  /** Lets running jobs finish, for a few seconds at most: another start takes up any that did not. */
  close(): Promise<void>;
}

/** Does a network's follow-up work (fan-out, notifications) in this process. Any number of processes may. */
export function startWorkers({ store, tasks, scratch, log }: Fakebook): Workers {
  const connection = store.backgroundConnection();
  let isClosing = false;

  /** An outage is not the job's fault, and must not use up its tries. */
  async function perform({ name, data }: Job): Promise<void> {
    for (;;) {
      try {
        return await tasks.perform(name, data);
      } catch (error) {
        if (!isOutage(error) || isClosing) throw error;
        await sleep(OUTAGE_PAUSE_MS);
      }
    }
  }

  const worker = new Worker(QUEUE_NAME, perform, {
    connection,
    prefix: store.keys.queuePrefix,
    // Jobs that finish together share one flush of Redis's file.
    concurrency: 48,
    // A dead process's jobs go to another within these two times; they may do so any number of times.
    lockDuration: 10_000,
    stalledInterval: 5000,
    maxStalledCount: 100,
    runRetryDelay: 1000,
  });
  worker.on('error', (error) => log.debug({ err: error }, 'worker cannot reach Redis'));
  worker.on('failed', (job, error) => log.warn({ err: error, task: job?.name }, 'job failed'));

  let isScheduled = false;
  function schedule(): void {
    isScheduled = true;
    tasks.schedule().catch(() => {
      isScheduled = false;
    });
  }
  schedule();

  // A timer, not a job: it must not depend on the queue that it feeds, and it writes nothing while idle.
  const sweeper = setInterval(() => {
    if (!isScheduled) schedule();
    tasks.sweep().catch((error: unknown) => log.debug({ err: error }, 'sweep put off'));
  }, SWEEP_EVERY_MS);

  const sweepScratch = () =>
    scratch.sweep().catch((error: unknown) => log.warn({ err: error }, 'cannot tidy'));
  const scratchSweeper = setInterval(sweepScratch, SWEEP_SCRATCH_EVERY_MS);
  sweepScratch();

  return {
    async close() {
      isClosing = true;
      clearInterval(sweeper);
      clearInterval(scratchSweeper);
      const isReachable = connection.status === 'ready';
      await Promise.race([worker.close(!isReachable), sleep(FINISH_WITHIN_MS, undefined, { ref: false })]);
      connection.disconnect();
    },
  };
}
