import type { Report } from '../../model/report.ts';
import type { Store } from '../store.ts';

/** The open reports, oldest first. */
export async function loadReports({ redis, keys }: Store): Promise<Report[]> {
  return (await redis.hvals(keys.reports))
    .map((record) => JSON.parse(record) as Report)
    .sort((a, b) => a.at - b.at);
}
