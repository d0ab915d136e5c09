import type { Store } from '../storage/store.ts';

/** What running processes say of themselves, for one of them to report on all. */
export class ProcessReports {
  constructor(private readonly store: Store) {}

  async report(processId: string, report: object, keptMs: number): Promise<void> {
    const { redis, keys } = this.store;
    await Promise.all([
      redis.hset(keys.processes, processId, JSON.stringify({ at: Date.now(), report })),
      redis.pexpire(keys.processes, keptMs),
    ]);
  }

  /** Those of processes that have stopped reporting are dropped. */
  async reports(maxAgeMs: number): Promise<object[]> {
    const { redis, keys } = this.store;
    const reports: object[] = [];
    for (const [processId, record] of Object.entries(await redis.hgetall(keys.processes))) {
      const { at, report } = JSON.parse(record) as { at: number; report: object };
      if (Date.now() - at <= maxAgeMs) reports.push(report);
      else await redis.hdel(keys.processes, processId);
    }
    return reports;
  }
}
