import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { SetupError } from '../../../platform/setup-error.ts';
import { HOUR } from '../../../platform/time/units.ts';
import type { Core } from '../../storage/core.ts';
import { checkFormat, FORMAT } from '../../storage/format.ts';
import { migrate, type Plan } from '../migrations/migrate.ts';
import { MIGRATIONS } from '../migrations/migrations.ts';
import type { BackupCopyOptions } from './copy-options.ts';
import { withLock } from './lock.ts';
import { stampOf } from './names.ts';
import { type Copied, forgetCopy } from './state.ts';
import { warnAdmins } from './warnings.ts';
import type { Placement, Written } from './write-backup.ts';

const LOOK_EVERY_MS = HOUR;

export interface BackupOptions {
  dataDir: string;
  /** How many nightly backups to keep. With 0, none is made. */
  nightly?: number;
  copy?: BackupCopyOptions;
}

/** Backups on demand, at night, and before a migration. */
export class Backups {
  private readonly folder: string;

  constructor(
    private readonly core: Core,
    private readonly options: BackupOptions,
  ) {
    this.folder = join(options.dataDir, 'backups');
    // Even when they are off: the schedule of an earlier start is still in the queue.
    core.tasks.every('nightly-backup', LOOK_EVERY_MS, () => this.nightly());
  }

  /** Writes the whole network to one file, once any other backup has finished. */
  write(path: string): Promise<Written> {
    return this.writeLocked(path);
  }

  /** Makes and copies whatever backup is due, and tells the admins of any new trouble. */
  async nightly(now = Date.now()): Promise<void> {
    const { core, folder } = this;
    const { nightly: keep, copy, dataDir } = this.options;
    if (keep) await (await import('./nightly.ts')).backUpIfDue(core, { folder, keep }, now);
    if (!copy?.to) await forgetCopy(core.store);
    else if (keep)
      await (await import('./copy.ts')).copyIfDue(core, { folder, keep }, { ...copy, to: copy.to });
    await warnAdmins(core, { dataDir, hasNightly: Boolean(keep) });
  }

  /** Makes a nightly backup out of turn, and copies it. */
  async copyNow(): Promise<Copied> {
    const { nightly, copy } = this.options;
    if (!copy?.to) throw new SetupError('There is nowhere to copy backups to: set BACKUP_TO.');
    const [{ backUpNow }, { copyNow }] = await Promise.all([import('./nightly.ts'), import('./copy.ts')]);
    const plan = { folder: this.folder, keep: nightly || Number.POSITIVE_INFINITY };
    await backUpNow(this.core, plan);
    return copyNow(this.core, plan, { ...copy, to: copy.to });
  }

  /** For `doctor`: what keeps backups from being copied. It visits the destination. */
  async copyProblem(): Promise<string | undefined> {
    const { nightly, copy } = this.options;
    if (!copy?.to) return undefined;
    if (!nightly) return 'BACKUP_TO gets no nightly backups, because NIGHTLY_BACKUPS is 0.';
    return (await import('./copy.ts')).copyProblem(this.core, { ...copy, to: copy.to });
  }

  /** Migrates data of an older format, and refuses data that this release would misread. */
  async upgrade(plan: Plan = { format: FORMAT, migrations: MIGRATIONS }): Promise<void> {
    const { store } = this.core;
    if ((await checkFormat(store, plan.format)) === plan.format) return;
    await withLock(store, 'migration', () =>
      migrate(this.core, plan, (format) => this.writeBeforeMigration(format)),
    );
  }

  private async writeBeforeMigration(format: number): Promise<string> {
    const path = join(this.folder, `format-${format}-${stampOf(Date.now())}.fakebook`);
    this.core.log.warn({ path }, 'The data has an older format. Backing it up, then migrating it.');
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    const { FilePool } = await import('./file-pool.ts');
    // A migration changes no file. Links to those on disk cost nothing, but a bucket is not worth fetching.
    await this.writeLocked(
      path,
      this.core.files.localPath ? { pool: new FilePool(this.folder) } : { omitsFiles: true },
    );
    return path;
  }

  private async writeLocked(path: string, placement?: Placement): Promise<Written> {
    const { writeBackup } = await import('./write-backup.ts');
    return withLock(this.core.store, 'backup', (confirmLock) =>
      writeBackup(this.core, path, { ...placement, confirmLock }),
    );
  }
}
