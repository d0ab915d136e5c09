import { resolve } from 'node:path';
import type { Config } from '../config/config.ts';
import type { Fakebook } from '../fakebook/fakebook.ts';
import { SetupError } from '../platform/setup-error.ts';
import { withNetwork } from './open-network.ts';
import { announce, counted } from './progress.ts';

async function toFile(fakebook: Fakebook, file: string): Promise<string> {
  const { bytes, files } = await fakebook.admin.backups
    .write(resolve(file))
    .catch((error: NodeJS.ErrnoException) => {
      throw error.syscall ? new SetupError(`Cannot write ${file} (${error.message}).`) : error;
    });
  return `${counted(files, 'file')} to ${file} (${counted(bytes, 'byte')})`;
}

async function toDestination(fakebook: Fakebook): Promise<string> {
  const { newFiles, to, isEncrypted, cautions } = await fakebook.admin.backups.copyNow();
  for (const caution of cautions) console.error(`warning: ${caution}`);
  return `${counted(newFiles, 'new file')} to ${to} (${isEncrypted ? 'encrypted' : 'not encrypted'})`;
}

/** Writes the network to one file or, with none, to `BACKUP_TO`. It may be served meanwhile. */
export async function backup(config: Config, file?: string): Promise<void> {
  if (!file && !config.backupCopy?.to) throw new SetupError('Name a file to back up to, or set BACKUP_TO.');
  async function write(fakebook: Fakebook): Promise<string> {
    const members = await fakebook.accounts.count();
    // A mistaken setting must not put an empty backup in the place of a good one.
    if (members === 0)
      throw new SetupError(
        'This network has no members to back up. Check DATA_DIR, REDIS_URL and REDIS_PREFIX.',
      );
    announce('Backing up');
    return `${counted(members, 'member')} and ${await (file ? toFile(fakebook, file) : toDestination(fakebook))}`;
  }
  console.log(`Backed up ${await withNetwork(config, write)}.`);
}
