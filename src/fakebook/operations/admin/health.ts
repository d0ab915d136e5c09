import { type DiskUse, diskUse } from '../../../platform/files/disk-use.ts';
import type { HttpsReport } from '../../../platform/https/check.ts';
import type { HttpsOptions } from '../../../platform/https/options.ts';
import type { Availability } from '../../../platform/media/ffmpeg.ts';
import { NotFound } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { audit, checkAdmin } from '../../people/audit-log.ts';
import type { DayOfActivity } from '../../storage/activity.ts';
import type { Core } from '../../storage/core.ts';
import { lowSpaceWarning } from '../backups/free-space.ts';
import { type BackupState, readBackupState } from '../backups/state.ts';

const FAILED_JOBS_SHOWN = 50;
const RETRYING_JOBS_SHOWN = 5;

export interface HealthReport {
  memberCount: number;
  days: DayOfActivity[];
  /** `limit` is 0 where Redis has none. */
  redisMemory: { used: number; limit: number };
  disk: DiskUse;
  backups: BackupState;
  /** Unset without DOMAIN. */
  https?: HttpsReport;
  ffmpeg: Availability;
  waitingJobs: number;
  /** What is going wrong now, in sentences. */
  troubles: string[];
  failedJobs: { count: number; latest: { id?: string; name: string; reason: string; at?: number }[] };
}

/** The state of Redis, jobs, storage, backups, https and ffmpeg, for admins and `doctor`. */
export class Health {
  constructor(
    private readonly core: Core,
    private readonly dataDir: string,
    private readonly httpsOptions?: HttpsOptions,
  ) {}

  async report(adminId: MemberId): Promise<HealthReport> {
    const { store, tasks, activity } = this.core;
    await checkAdmin(store, adminId);
    const [memberCount, days, redisMemory, disk, backups, waitingJobs, count, failed, troubles, https] =
      await Promise.all([
        store.redis.zcard(store.keys.members),
        activity.recentDays(),
        store.memory(),
        diskUse(this.dataDir),
        readBackupState(store),
        tasks.backlog(),
        tasks.queue.getFailedCount(),
        tasks.queue.getFailed(0, FAILED_JOBS_SHOWN - 1),
        this.troubles(),
        this.https(),
      ]);
    const latest = failed.map(({ id, name, failedReason, finishedOn }) => ({
      id,
      name,
      reason: failedReason,
      at: finishedOn,
    }));
    return {
      memberCount,
      days,
      redisMemory,
      disk,
      backups,
      https,
      ffmpeg: this.core.attachments.media.availability(),
      waitingJobs,
      troubles,
      failedJobs: { count, latest },
    };
  }

  /** For `doctor`. Checking the file store may read a whole bucket's listing, which no page should wait for. */
  async problems(): Promise<string[]> {
    const { store, files } = this.core;
    const { failure } = await readBackupState(store);
    return [
      ...(await this.troubles()),
      ...(failure ? [`The nightly backup failed. ${failure.reason}`] : []),
      ...((await files.check?.()) ?? []),
    ];
  }

  async https(): Promise<HttpsReport | undefined> {
    if (!this.httpsOptions) return undefined;
    const { checkHttps } = await import('../../../platform/https/check.ts');
    return checkHttps(this.httpsOptions, this.dataDir);
  }

  ffmpeg(): Promise<Availability> {
    return this.core.attachments.media.check();
  }

  async retry(adminId: MemberId, jobId: string): Promise<void> {
    const { store, tasks } = this.core;
    await checkAdmin(store, adminId);
    if ((await tasks.queue.getJobState(jobId)) !== 'failed') throw new NotFound();
    await (await tasks.queue.getJob(jobId))?.retry('failed', { resetAttemptsMade: true });
    await audit(store, adminId, 'retriedJob');
  }

  private async troubles(): Promise<string[]> {
    const { store, tasks } = this.core;
    const [replicas, retrying, stuckMarks, lowSpace] = await Promise.all([
      store.replication.problems(),
      tasks.retrying(),
      tasks.stuckMarks(),
      lowSpaceWarning(this.dataDir),
    ]);
    const jobs = retrying.map(
      ({ name, failedReason }) => `The job ${name} failed, and will be tried again: ${failedReason}`,
    );
    return [
      ...(lowSpace ? [lowSpace] : []),
      ...replicas,
      ...[...new Set(jobs)].slice(0, RETRYING_JOBS_SHOWN),
      ...(stuckMarks > 0
        ? ['Follow-up work has waited minutes to be queued. See that a worker runs, and read its log.']
        : []),
    ];
  }
}
