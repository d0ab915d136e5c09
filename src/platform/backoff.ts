import { MINUTE } from './time/units.ts';

export interface Backoff {
  firstMs: number;
  longestMs: number;
}

/** Doubles with each failure, counted from 1. Up to half is left to chance, so that no two callers keep in step. */
export function waitAfter(failures: number, { firstMs, longestMs }: Backoff): number {
  return Math.round(Math.min(longestMs, firstMs * 2 ** (failures - 1)) * (1 - Math.random() / 2));
}

const RESTART: Backoff = { firstMs: 100, longestMs: 5 * MINUTE };
const MOST_RESTARTS = 24;
const STEADY_AFTER_MS = MINUTE;

/** Paces the restarts of one child process. One that keeps dying young is given up after about an hour. */
export class Restarts {
  private failures = 0;
  private startedAt = Date.now();

  /** Call it when the child has ended: how long to wait before starting it again, or `undefined` to give up. */
  nextWait(now = Date.now()): number | undefined {
    if (now - this.startedAt > STEADY_AFTER_MS) this.failures = 0;
    if (++this.failures > MOST_RESTARTS) return undefined;
    const wait = waitAfter(this.failures, RESTART);
    this.startedAt = now + wait;
    return wait;
  }
}
