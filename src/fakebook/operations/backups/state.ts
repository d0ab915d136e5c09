import type { Store } from '../../storage/store.ts';

interface Failure {
  at: number;
  reason: string;
}

export interface Copied {
  at: number;
  file: string;
  to: string;
  isEncrypted: boolean;
  /** How many photos and other files had to be sent. */
  newFiles: number;
  /** What makes the copy less safe than it seems, in sentences. */
  cautions: string[];
}

/** How the nightly backups and their copies have gone. A success removes the failure. */
export interface BackupState {
  last?: { at: number; file: string; bytes: number };
  failure?: Failure;
  copy?: Copied;
  copyFailure?: Failure;
}

const FAILURE_OF = { last: 'failure', copy: 'copyFailure' } as const;

const parse = (json?: string | null) => (json ? JSON.parse(json) : undefined);

export async function readBackupState({ redis, keys }: Store): Promise<BackupState> {
  const { last, failure, copy, copyFailure } = await redis.hgetall(keys.backups);
  return { last: parse(last), failure: parse(failure), copy: parse(copy), copyFailure: parse(copyFailure) };
}

export async function recordSuccess<Field extends 'last' | 'copy'>(
  store: Store,
  field: Field,
  value: BackupState[Field],
): Promise<void> {
  const key = store.keys.backups;
  await store.atomically((multi) =>
    multi.hset(key, field, JSON.stringify(value)).hdel(key, FAILURE_OF[field]),
  );
}

export async function recordFailure(
  { redis, keys }: Store,
  field: 'failure' | 'copyFailure',
  failure: Failure,
): Promise<void> {
  await redis.hset(keys.backups, field, JSON.stringify(failure));
}

export async function forgetCopy({ redis, keys }: Store): Promise<void> {
  await redis.hdel(keys.backups, 'copy', 'copyFailure');
}
