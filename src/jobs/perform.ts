import { setTimeout as sleep } from 'node:timers/promises';
import type { Job } from 'bullmq';
import type { Tasks } from '../fakebook/storage/tasks.ts';
import { type Backoff, waitAfter } from '../platform/backoff.ts';
import { UnrecoverableError } from '../platform/redis/bullmq.ts';
import { isOutage, isRedisOutage, Outage } from '../platform/redis/outage.ts';

/** About as long as a failover takes. */
const TRIES_IN_PLACE = 10;
const IN_PLACE: Backoff = { firstMs: 250, longestMs: 2000 };
const ATTEMPTS_AFTER_A_FAULT = 8;

/** An outage that may pass has all the attempts that the job was queued with. */
function isHopeless(error: Error, attempts: number): boolean {
  if (error instanceof Outage) return error.isPermanent;
  return !isOutage(error) && attempts >= ATTEMPTS_AFTER_A_FAULT;
}

/** One attempt at a job. It sits out a short absence of Redis, which could not record the failure anyway. */
export async function perform(tasks: Tasks, job: Job, closing: AbortSignal): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      return await tasks.perform(job.name, job.data);
    } catch (error) {
      if (error instanceof Error && isHopeless(error, job.attemptsMade + 1))
        throw Object.assign(new UnrecoverableError(error.message), { stack: error.stack });
      if (!isRedisOutage(error) || tries === TRIES_IN_PLACE || closing.aborted) throw error;
      await sleep(waitAfter(tries, IN_PLACE));
    }
  }
}
