// The private conversations that a member imported. Their messages never change, so lines are only ever added.
import type { ChainableCommander } from 'ioredis';
import { DAY } from '../../../platform/time/units.ts';
import type { MemberId } from '../../model/ids.ts';
import { importKeys } from '../../storage/keys.ts';
import type { Store } from '../../storage/store.ts';
import { byBlock, formatLines, type Line, listedIds } from './line-index.ts';

const MESSAGES_PER_READ = 500;

/** What search reads of an imported message. Its `key` is a fingerprint, in hexadecimal. */
export interface ImportedText {
  key: string;
  from: string;
  isMine: boolean;
  text: string;
  at: number;
}

function linesOf(memberId: MemberId, messages: ImportedText[]): Line[] {
  return messages
    .filter(({ text }) => text)
    .map(({ key, isMine, text, at }) => ({
      at,
      id: Number.parseInt(key.slice(0, 11), 16),
      authorId: isMine ? memberId : undefined,
      owner: key,
      text,
    }));
}

/** Adds a batch of new messages to search, in any order, as part of the MULTI that stores them. */
export function indexImported(
  multi: ChainableCommander,
  store: Store,
  { memberId, id }: { memberId: MemberId; id: string },
  messages: ImportedText[],
): ChainableCommander {
  for (const [day, lines] of byBlock(linesOf(memberId, messages), ({ at }) => Math.floor(at / DAY)))
    multi.zadd(importKeys(store, memberId).words(id), day, formatLines(lines));
  return multi;
}

export async function loadImported(
  store: Store,
  memberId: MemberId,
  id: string,
  keys: string[],
): Promise<ImportedText[]> {
  const records = await store.redis.hmget(importKeys(store, memberId).messages(id), ...keys);
  return keys.flatMap((key, index) => {
    const record = records[index];
    return record ? { ...(JSON.parse(record) as ImportedText), key } : [];
  });
}

async function* batchesOf(store: Store, memberId: MemberId, id: string): AsyncIterable<ImportedText[]> {
  const thread = importKeys(store, memberId).thread(id);
  for (let start = 0; ; start += MESSAGES_PER_READ) {
    const keys = await store.redis.zrange(thread, String(start), String(start + MESSAGES_PER_READ - 1));
    if (keys.length === 0) return;
    yield loadImported(store, memberId, id, keys);
  }
}

/** Lists all of a member's imported conversations afresh. */
export async function indexImportsOf(store: Store, memberId: MemberId): Promise<void> {
  const { conversations, words } = importKeys(store, memberId);
  for (const id of await store.redis.hkeys(conversations)) {
    await store.redis.unlink(words(id));
    for await (const batch of batchesOf(store, memberId, id))
      await store.atomically((multi) => indexImported(multi, store, { memberId, id }, batch));
    // The import may have been undone meanwhile.
    if (!(await store.redis.hexists(conversations, id))) await store.redis.unlink(words(id));
  }
}

export async function areImportsIndexed(store: Store, memberId: MemberId): Promise<boolean> {
  const { conversations, words } = importKeys(store, memberId);
  for (const id of await store.redis.hkeys(conversations)) {
    const listed = await listedIds(store, words(id));
    for await (const batch of batchesOf(store, memberId, id))
      if (!linesOf(memberId, batch).every((line) => listed.has(line.id))) return false;
  }
  return true;
}
