import { appendFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { FileStore } from '../../../platform/files/file-store.ts';
import { SetupError } from '../../../platform/setup-error.ts';
import type { Core } from '../../storage/core.ts';
import { RESTORING, readStamp } from '../../storage/format.ts';
import type { Store } from '../../storage/store.ts';
import { QUEUE_NAME } from '../../storage/tasks.ts';
import { readBackupFile } from './backup-file.ts';
import { inheritClaim } from './claim.ts';
import { FOLDERS, type KeyEntry } from './entries.ts';
import { FilePool } from './file-pool.ts';
import { keyNames } from './key-names.ts';
import { withLock } from './lock.ts';
import { otherStamps, ownKeys, scan } from './own-keys.ts';
import type { Verified } from './verify.ts';
import { writeKey } from './write-key.ts';

const KEYS_PER_WRITE = 500;
const VALUES_PER_WRITE = 20_000;

/** Not a `Fakebook`, which refuses to open what an interrupted restore left. */
export type Target = Pick<Core, 'store' | 'scratch'> & { files: FileStore };

/** Every serving process has a worker, whose connection BullMQ names after its queue. */
async function isServed(store: Store): Promise<boolean> {
  const name = ` name=${store.keys.queuePrefix}:${Buffer.from(QUEUE_NAME).toString('base64')}`;
  for (const master of store.masters()) {
    const clients = String(await master.client('LIST')).split('\n');
    if (clients.some((client) => client.includes(name) && client.includes(` db=${master.options.db ?? 0} `)))
      return true;
  }
  return false;
}

/** Another network in this Redis may keep its files in the same place. */
async function hasNeighbours(store: Store): Promise<boolean> {
  return (await otherStamps(store)).length > 0;
}

export async function checkTarget(store: Store, replace: boolean): Promise<void> {
  if (await isServed(store))
    throw new SetupError('This network is being served. Stop Fakebook, then restore.');
  if ((await readStamp(store)) === RESTORING || replace) return;
  if (await store.redis.exists(store.keys.members)) {
    throw new SetupError(
      'This network has members. To erase it and put the backup in its place, add --replace.',
    );
  }
}

async function eraseKeys(store: Store): Promise<void> {
  const { prefix, nameOf } = await ownKeys(store);
  for (const master of store.masters()) {
    for await (const keys of scan(master, prefix)) {
      const own = keys.filter((key) => key !== store.keys.format && nameOf(key));
      await Promise.all(own.map((key) => store.redis.unlink(key)));
    }
  }
}

async function load({ store, files }: Target, path: string, scratchFile: string): Promise<void> {
  const { keyOf } = keyNames(store.keys);
  const pool = new FilePool(dirname(path));
  const unwritten: KeyEntry[] = [];
  let values = 0;
  async function writeKeys(): Promise<void> {
    values = 0;
    await Promise.all(
      unwritten.splice(0).map((entry) => writeKey(store, keyOf(entry.name) as string, entry)),
    );
  }
  for await (const entry of readBackupFile(path)) {
    if (entry.kind === 'key') {
      values += entry.values.length;
      if (unwritten.push(entry) >= KEYS_PER_WRITE || values >= VALUES_PER_WRITE) await writeKeys();
    } else if (entry.kind === 'enclosed') {
      await writeFile(scratchFile, entry.open());
      await files.put(entry.name, scratchFile);
      await rm(scratchFile);
    } else if (entry.kind === 'part') {
      await appendFile(scratchFile, entry.base64, 'base64');
    } else if (entry.kind === 'file') {
      // An empty file has no parts.
      await appendFile(scratchFile, '');
      await files.put(entry.name, entry.sha256 ? pool.pathOf(entry.sha256) : scratchFile);
      await rm(scratchFile);
    }
  }
  await writeKeys();
}

async function requeueActiveJobs({ redis, keys }: Store): Promise<void> {
  const queue = `${keys.queuePrefix}:${QUEUE_NAME}`;
  const active = await redis.lrange(`${queue}:active`, 0, -1);
  if (active.length > 0) await redis.rpush(`${queue}:wait`, ...active);
  await redis.del(`${queue}:active`);
}

/** Puts a backup in the place of a network. Until its last write, the stamp keeps anything from serving it. */
export async function restoreBackup(
  target: Target,
  backup: Verified,
  { replace = false } = {},
): Promise<void> {
  const { store, files, scratch } = target;
  await checkTarget(store, replace);
  await withLock(store, 'backup', async (confirmLock) => {
    // The wait for the lock may have been long.
    await checkTarget(store, replace);
    await store.redis.set(store.keys.format, RESTORING);
    await eraseKeys(store);
    await scratch.withFolder((folder) => load(target, backup.path, join(folder, 'file')));
    await requeueActiveJobs(store);
    await inheritClaim(store, backup.claim);
    // Nothing is deleted unasked: beside an empty Redis, files may be all that is left of another network.
    const isTidying = replace && !backup.omitsFiles && !(await hasNeighbours(store));
    for (const folder of isTidying ? [...FOLDERS, 'downloads'] : []) {
      for await (const name of files.list(folder)) if (!backup.fileNames.has(name)) await files.delete(name);
    }
    await confirmLock();
    await store.redis.set(store.keys.format, backup.format);
  });
}
