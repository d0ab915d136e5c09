import type { Attached } from '../../model/attachment.ts';
import type { MemberId } from '../../model/ids.ts';
import { importKeys } from '../keys.ts';
import type { Store } from '../store.ts';

/** The imported message that holds an attachment, and where it is stored. Photos from before originals were kept have none. */
export async function importedMessageHolding(
  store: Store,
  memberId: MemberId,
  id: string,
): Promise<{ key: string; field: string; record: string; message: Attached } | undefined> {
  const { holders, messages } = importKeys(store, memberId);
  const [conversation, field] = (await store.redis.hget(holders, id))?.split(' ') ?? [];
  if (!conversation || !field) return undefined;
  const key = messages(conversation);
  const record = await store.redis.hget(key, field);
  return record ? { key, field, record, message: JSON.parse(record) as Attached } : undefined;
}
