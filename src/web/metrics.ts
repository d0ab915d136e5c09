import { randomUUID } from 'node:crypto';
import { AggregatorRegistry, Gauge, Histogram, Registry } from 'prom-client';
import type { Fakebook } from '../fakebook/fakebook.ts';

const SHARE_EVERY_MS = 10_000;
const BUCKETS = [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];

/** Each web process shares its figures through Redis, so that any of them can answer for all. */
export class Metrics {
  private readonly processId = randomUUID();
  private readonly registry = new Registry();
  private readonly durations = new Histogram({
    name: 'fakebook_http_request_duration_seconds',
    help: 'Time to answer, by route.',
    labelNames: ['method', 'route', 'status'],
    buckets: BUCKETS,
    registers: [this.registry],
  });

  constructor(private readonly fakebook: Fakebook) {
    const gauge = (name: string, help: string, read: () => number): Gauge =>
      new Gauge({
        name,
        help,
        registers: [this.registry],
        collect() {
          this.set(read());
        },
      });
    gauge('fakebook_live_connections', 'Open event streams.', () => fakebook.notifications.live.count);
    gauge('fakebook_web_processes', 'Web processes that reported in the last half minute.', () => 1);
    gauge('fakebook_web_resident_bytes', 'Memory of all web processes.', () => process.memoryUsage.rss());

    const sharing = setInterval(() => {
      if (fakebook.system.store.redis.status === 'end') clearInterval(sharing);
      else this.share().catch(() => {});
    }, SHARE_EVERY_MS).unref();
  }

  record(method: string, route: string, status: number, seconds: number): void {
    this.durations.observe({ method, route, status }, seconds);
  }

  /** In Prometheus's text format. */
  async text(): Promise<string> {
    const { processes, tasks } = this.fakebook.system;
    await this.share();
    const [reports, { counts, lagSeconds }] = await Promise.all([
      processes.reports(SHARE_EVERY_MS * 3),
      tasks.pressure(),
    ]);
    const all = AggregatorRegistry.aggregate(reports);
    const jobs = new Gauge({
      name: 'fakebook_jobs',
      help: 'Jobs, by state.',
      labelNames: ['state'],
      registers: [all],
    });
    for (const [state, count] of Object.entries(counts)) jobs.set({ state }, count);
    new Gauge({
      name: 'fakebook_job_lag_seconds',
      help: 'How long the next job has waited.',
      registers: [all],
    }).set(lagSeconds);
    return all.metrics();
  }

  private async share(): Promise<void> {
    await this.fakebook.system.processes.report(
      this.processId,
      await this.registry.getMetricsAsJSON(),
      SHARE_EVERY_MS * 3,
    );
  }
}
