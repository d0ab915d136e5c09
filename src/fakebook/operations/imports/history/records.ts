import { plainText } from '../../../../platform/text/marks.ts';
import { maskPhoneNumbers } from '../../../../platform/text/phone-numbers.ts';
import type { GroupId, MemberId, PostId } from '../../../model/ids.ts';
import type { Core } from '../../../storage/core.ts';
import type { Store } from '../../../storage/store.ts';
import { ChatLog, type LoggedMessage } from '../chats/chat-log.ts';
import type { Claim, Removal } from './rules.ts';

/** A hash whose values are JSON. */
class Table<Value> {
  constructor(
    private readonly store: Store,
    readonly key: string,
  ) {}

  async get(field: string): Promise<Value | undefined> {
    return (await this.getEach([field]))[0];
  }

  async getEach(fields: string[]): Promise<(Value | undefined)[]> {
    const records = fields.length > 0 ? await this.store.redis.hmget(this.key, ...fields) : [];
    return records.map((record) => (record ? (JSON.parse(record) as Value) : undefined));
  }

  async all(): Promise<Map<string, Value>> {
    const entries = Object.entries(await this.store.redis.hgetall(this.key));
    return new Map(entries.map(([field, record]) => [field, JSON.parse(record) as Value]));
  }

  async set(entries: [field: string, value: Value][]): Promise<void> {
    const records = new Map(entries.map(([field, value]) => [field, JSON.stringify(value)]));
    if (records.size > 0) await this.store.redis.hset(this.key, records);
  }

  /** Returns what the field then holds, which is an earlier value if it had one. */
  async setIfAbsent(field: string, value: Value): Promise<Value> {
    const isNew = await this.store.redis.hsetnx(this.key, field, JSON.stringify(value));
    return isNew ? value : ((await this.get(field)) ?? value);
  }

  async delete(fields: string[]): Promise<void> {
    if (fields.length > 0) await this.store.redis.hdel(this.key, ...fields);
  }
}

export interface HistoryImport {
  importerId: MemberId;
  at: number;
  /** It is hidden, and a job is deleting what it brought. */
  isRemoved?: boolean;
  /** By their ids, the senders' names as the file has them, and how many messages it brought of each. */
  names: Record<string, { name: string; count: number }>;
}

/** Its `from` is a name's id. Its text is as it was written, phone numbers and all. */
export interface HistoryMessage extends LoggedMessage {
  hasPost?: boolean;
}

const searchable = ({ text, format }: HistoryMessage) => ({
  text: maskPhoneNumbers(plainText({ text, format })),
});

export type HistoryRecords = ReturnType<typeof recordsOf>;

/** All that is stored of a group's history, with no check of who asks. */
export function recordsOf({ store }: Core, groupId: GroupId) {
  const key = (part: string): string => store.keys.groupHistory(groupId, part);
  const keys = { thread: key('thread'), messages: key('messages'), words: key('words') };
  return {
    groupId,
    log: new ChatLog<HistoryMessage>(store, { ...keys, searchable }),
    /** By message, the post that holds its files. */
    posts: new Table<{ id: PostId; runId: string; nameId: string; isWritten?: boolean }>(store, key('posts')),
    /** By year and importer. */
    albums: new Table<PostId>(store, key('albums')),
    runs: new Table<HistoryImport>(store, key('runs')),
    claims: new Table<Claim>(store, key('claims')),
    removals: new Table<Removal>(store, key('removed')),
  };
}
