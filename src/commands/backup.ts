import { resolve } from 'node:path';
import type { Config } from '../config/config.ts';
import type { Fakebook } from '../fakebook/fakebook.ts';
import { SetupError } from '../platform/setup-error.ts';
import { withNetwork } from './open-network.ts';
import { announce, counted } from './progress.ts';

/** Writes the network to one file. It may be served meanwhile. */
export async function backup(config: Config, file: string): Promise<void> {
  async function write(fakebook: Fakebook): Promise<string> {
    const members = await fakebook.accounts.count();
    // A mistaken setting must not put an empty backup in the place of a good one.
    if (members === 0)
      throw new SetupError(
        'This network has no members to back up. Check DATA_DIR, REDIS_URL and REDIS_PREFIX.',
      );
    announce('Backing up');
    const { bytes, files } = await fakebook.admin.backups
      .write(resolve(file))
      .catch((error: NodeJS.ErrnoException) => {
        throw error.syscall ? new SetupError(`Cannot write ${file} (${error.message}).`) : error;
      });
    return `${counted(members, 'member')} and ${counted(files, 'file')} to ${file} (${counted(bytes, 'byte')})`;
  }
  console.log(`Backed up ${await withNetwork(config, write)}.`);
}
