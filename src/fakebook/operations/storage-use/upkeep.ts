import pLimit from 'p-limit';
import { script } from '../../../platform/redis/script.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import type { Store } from '../../storage/store.ts';
import type { Upkeep } from '../../storage/upkeep.ts';
import { heldAttachments } from './held-attachments.ts';

const sumStorageScript = script<null>('fakebook/operations/storage-use/sum-storage.lua');

const MEASURED_AT_ONCE = 8;

async function countedAttachments({ redis, keys }: Store) {
  const counted = new Map<string, { ownerId: MemberId; bytes: number }>();
  let cursor = '0';
  do {
    const [next, fields] = await redis.hscan(keys.storageSizes, cursor, 'COUNT', 1000);
    for (let at = 0; at < fields.length; at += 2) {
      const [ownerId, bytes] = String(fields[at + 1]).split(':');
      counted.set(String(fields[at]), { ownerId: Number(ownerId) as MemberId, bytes: Number(bytes) });
    }
    cursor = next;
  } while (cursor !== '0');
  return counted;
}

/** Measures every attachment afresh. */
export async function countStorage({ store, quotas }: Core): Promise<void> {
  const limit = pLimit(MEASURED_AT_ONCE);
  const others = await countedAttachments(store);
  for await (const batch of heldAttachments(store)) {
    await limit.map(batch, ({ ownerId, id }) => quotas.count(ownerId, id));
    for (const { id } of batch) others.delete(id);
  }
  // One that is on its way into a record, or that a report holds, still has its files and still counts.
  await limit.map([...others.keys()], (id) => quotas.recount(id));
  await store.run(sumStorageScript, { keys: [store.keys.storageSizes, store.keys.storageUse] });
}

export function storageUpkeep(core: Core): Upkeep {
  const { store, quotas } = core;
  const { redis, keys } = store;

  async function* checkTotals(): AsyncIterable<string> {
    const listed = await redis.zrange(keys.storageUse, '0', '-1');
    const sums = new Map(listed.map((id) => [Number(id) as MemberId, 0]));
    for (const { ownerId, bytes } of (await countedAttachments(store)).values())
      sums.set(ownerId, (sums.get(ownerId) ?? 0) + bytes);
    for (const [memberId, sum] of sums) {
      if ((await quotas.of(memberId)).bytes !== sum)
        yield `The storage of member ${memberId} is not the sum of their attachments.`;
    }
  }

  return {
    name: 'storage',

    rebuild: () => countStorage(core),

    async *check() {
      const unheld = await countedAttachments(store);
      for await (const batch of heldAttachments(store)) {
        for (const { id, ownerId, namesOwner } of batch) {
          unheld.delete(id);
          if (namesOwner && !(await redis.hexists(keys.storageSizes, id)) && (await quotas.measure(id)) > 0)
            yield `Attachment ${id} is not counted in the storage of member ${ownerId}.`;
        }
      }
      for (const [id, { ownerId }] of unheld) {
        if ((await quotas.measure(id)) === 0 && (await redis.hexists(keys.storageSizes, id)))
          yield `Attachment ${id} is gone, but still counts in the storage of member ${ownerId}.`;
      }
      yield* checkTotals();
    },

    async erase(memberId) {
      await redis.hdel(keys.storageLimits, String(memberId));
      if ((await quotas.of(memberId)).bytes === 0) return;
      for (const [id, { ownerId }] of await countedAttachments(store))
        if (ownerId === memberId) await quotas.release(id);
      await redis.zrem(keys.storageUse, memberId);
    },
  };
}
