import { loadMessage } from '../../content/messages/records.ts';
import { type Attached, attachmentsOf } from '../../model/attachment.ts';
import { parseComment } from '../../model/comment.ts';
import type { ConversationId, MemberId, PostId } from '../../model/ids.ts';
import { importKeys } from '../../storage/keys.ts';
import { loadEvenIfTrashed } from '../../storage/records/trash.ts';
import type { Store } from '../../storage/store.ts';
import { idBatches } from '../../storage/upkeep.ts';

export interface Held {
  id: string;
  ownerId: MemberId;
  /** Whether it was counted as it was stored. Photos of earlier releases were not. */
  namesOwner: boolean;
}

const heldIn = (record: Attached, ownerId: MemberId): Held[] =>
  attachmentsOf(record).map(({ id, source }) => ({ id, ownerId, namesOwner: source?.ownerId !== undefined }));

async function inPost(store: Store, id: PostId): Promise<Held[]> {
  const [post, comments] = await Promise.all([
    loadEvenIfTrashed(store, id),
    store.redis.hvals(store.keys.commentRecords(id)),
  ]);
  const records = post ? [post, ...comments.map(parseComment)] : [];
  return records.flatMap((record) => heldIn(record, record.authorId));
}

async function inConversation(store: Store, id: ConversationId): Promise<Held[]> {
  const numbers = new Set(await store.redis.hvals(store.keys.messagePhotos(id)));
  const messages = await Promise.all([...numbers].map((number) => loadMessage(store, id, Number(number))));
  return messages.flatMap((message) => (message ? heldIn(message, message.senderId) : []));
}

async function inImport(store: Store, ownerId: MemberId): Promise<Held[]> {
  const ids = await store.redis.smembers(importKeys(store, ownerId).photos);
  return ids.map((id) => ({ id, ownerId, namesOwner: false }));
}

async function* inEach<Id extends number>(
  store: Store,
  counter: string,
  read: (store: Store, id: Id) => Promise<Held[]>,
): AsyncIterable<Held[]> {
  for await (const ids of idBatches<Id>(store, counter))
    yield (await Promise.all(ids.map((id) => read(store, id)))).flat();
}

/** All that counts against someone, a batch at a time: what posts, comments, messages and imports hold. */
export async function* heldAttachments(store: Store): AsyncIterable<Held[]> {
  const { keys } = store;
  yield* inEach(store, keys.nextPostId, inPost);
  yield* inEach(store, keys.nextConversationId, inConversation);
  yield* inEach(store, keys.nextMemberId, inImport);
}
