import { dirname } from 'node:path';
import { SetupError } from '../../../platform/setup-error.ts';
import { FORMAT } from '../../storage/format.ts';
import { createKeys } from '../../storage/keys.ts';
import { readBackupFile } from './backup-file.ts';
import type { Claim } from './claim.ts';
import { FilePool } from './file-pool.ts';
import { keyNames } from './key-names.ts';
import { checkSeal } from './seal.ts';

/** A backup of which every byte has been checked. */
export interface Verified {
  path: string;
  format: number;
  madeAt: number;
  claim?: Claim;
  omitsFiles?: boolean;
  fileNames: Set<string>;
}

export async function verifyBackup(path: string): Promise<Verified> {
  await checkSeal(path);
  const { keyOf } = keyNames(createKeys());
  const pool = new FilePool(dirname(path));
  const fileNames = new Set<string>();
  let verified: Verified | undefined;
  for await (const entry of readBackupFile(path)) {
    if (entry.kind === 'header') {
      if (entry.format > FORMAT) {
        throw new SetupError(
          `${path} has format ${entry.format}, and this release reads format ${FORMAT}. Upgrade Fakebook.`,
        );
      }
      const { format, madeAt, claim, omitsFiles } = entry;
      verified = { path, format, madeAt, claim, omitsFiles, fileNames };
    } else if (entry.kind === 'key' && !keyOf(entry.name)) {
      throw new SetupError(
        `${path} holds the key ${entry.name}, which this release does not know. Upgrade Fakebook.`,
      );
    } else if (entry.kind === 'enclosed') {
      fileNames.add(entry.name);
    } else if (entry.kind === 'file') {
      fileNames.add(entry.name);
      if (entry.sha256 && !(await pool.isIntact(entry.sha256))) {
        throw new SetupError(
          `${pool.pathOf(entry.sha256)} is missing or altered. This backup needs the folder "files" beside it.`,
        );
      }
    }
  }
  if (!verified) throw new SetupError(`${path} has been altered: it has no header.`);
  return verified;
}
