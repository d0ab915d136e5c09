import type { Store } from '../../storage/store.ts';

/** How the nightly backups have gone. A success removes the failure. */
export interface BackupState {
  last?: { at: number; file: string; bytes: number };
  failure?: { at: number; reason: string };
}

export async function readBackupState({ redis, keys }: Store): Promise<BackupState> {
  const { last, failure } = await redis.hgetall(keys.backups);
  return { last: last ? JSON.parse(last) : undefined, failure: failure ? JSON.parse(failure) : undefined };
}
