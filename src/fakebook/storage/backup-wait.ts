import type { Store } from './store.ts';

/** No file is deleted while a backup is being made: it may hold a record as it was before. This is when to look again. */
export const AFTER_BACKUP_MS = 30_000;

export const isBackingUp = async ({ redis, keys }: Store): Promise<boolean> =>
  (await redis.exists(keys.lock('backup'))) === 1;
