import type { Config } from '../../config/config.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { readBackupState } from '../../fakebook/operations/backups/state.ts';

/** Prints when a backup was last copied, and returns what is wrong with the copies. */
export async function checkBackupCopy({ backupCopy }: Config, fakebook: Fakebook): Promise<string[]> {
  if (backupCopy?.to) {
    const { copy } = await readBackupState(fakebook.system.store);
    console.log(
      copy?.to === backupCopy.to
        ? [
            `A backup was last copied to ${copy.to} at ${new Date(copy.at).toISOString()}.`,
            ...copy.cautions,
          ].join(' ')
        : `No backup has been copied to ${backupCopy.to} yet. \`fakebook backup\` copies one now.`,
    );
  }
  const problem = await fakebook.admin.backups.copyProblem();
  return problem ? [problem] : [];
}
