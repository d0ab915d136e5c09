import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { HOUR } from '../../../platform/time/units.ts';
import type { Core } from '../../storage/core.ts';
import { checkFormat, FORMAT } from '../../storage/format.ts';
import { migrate, type Plan } from '../migrations/migrate.ts';
import { MIGRATIONS } from '../migrations/migrations.ts';
import { withLock } from './lock.ts';
import type { Written } from './write-backup.ts';

const LOOK_EVERY_MS = HOUR;

export interface BackupOptions {
  dataDir: string;
  /** How many nightly backups to keep. With 0, none is made. */
  nightly?: number;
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
  async write(path: string): Promise<Written> {
    const { writeBackup } = await import('./write-backup.ts');
    return withLock(this.core.store, 'backup', (confirmLock) =>
      writeBackup(this.core, path, { confirmLock }),
    );
  }

  async nightly(now = Date.now()): Promise<void> {
    if (!this.options.nightly) return;
    const { backUpIfDue } = await import('./nightly.ts');
    await backUpIfDue(this.core, this.folder, this.options.nightly, now);
  }

  /** Migrates data of an older format, and refuses data that this release would misread. */
  async upgrade(plan: Plan = { format: FORMAT, migrations: MIGRATIONS }): Promise<void> {
    const { store } = this.core;
    if ((await checkFormat(store, plan.format)) === plan.format) return;
    await withLock(store, 'migration', () =>
      migrate(store, plan, (format) => this.writeBeforeMigration(format)),
    );
  }

  private async writeBeforeMigration(format: number): Promise<string> {
    const { stampOf } = await import('./nightly.ts');
    const path = join(this.folder, `format-${format}-${stampOf(Date.now())}.fakebook`);
    this.core.log.warn({ path }, 'The data has an older format. Backing it up, then migrating it.');
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    await this.write(path);
    return path;
  }
}
