import { inBatches } from '../../../platform/batches.ts';
import type { MemberId, PostId } from '../../model/ids.ts';
import type { Audience, Post } from '../../model/post.ts';
import { importKeys } from '../../storage/keys.ts';
import type { Store } from '../../storage/store.ts';
import type { BroughtBy } from './brought-by.ts';

/** Written before its post, so that a crash neither doubles the post nor hides it from an undo. */
export interface LoggedPost extends BroughtBy {
  id: PostId;
  widest?: Audience;
  /** The audience that importing last gave the post. If it has another, the member set that by hand. */
  applied?: Post['audience'];
  /** What they last set by hand, kept for when a change of all has narrowed the post further. */
  chosen?: Post['audience'];
  /** The keys of the videos and files that it was given. One that the member then removed stays away. */
  taken?: string[];
  /** Once it is, a post that is missing was deleted, and stays so. */
  isWritten?: boolean;
}

/** Which post each fingerprint of a member's imports became. */
export class PostLog {
  constructor(private readonly store: Store) {}

  async get(memberId: MemberId, key: string): Promise<LoggedPost | undefined> {
    const record = await this.store.redis.hget(this.keyOf(memberId), key);
    return record ? (JSON.parse(record) as LoggedPost) : undefined;
  }

  async set(memberId: MemberId, key: string, logged: LoggedPost): Promise<void> {
    await this.store.redis.hset(this.keyOf(memberId), key, JSON.stringify(logged));
  }

  async delete(memberId: MemberId, key: string): Promise<void> {
    await this.store.redis.hdel(this.keyOf(memberId), key);
  }

  count(memberId: MemberId): Promise<number> {
    return this.store.redis.hlen(this.keyOf(memberId));
  }

  async *all(memberId: MemberId): AsyncIterable<[key: string, logged: LoggedPost]> {
    let cursor = '0';
    do {
      const [next, pairs] = await this.store.redis.hscan(this.keyOf(memberId), cursor, 'COUNT', 200);
      for (const [key, record] of inBatches(pairs, 2))
        if (key && record) yield [key, JSON.parse(record) as LoggedPost];
      cursor = next;
    } while (cursor !== '0');
  }

  private keyOf(memberId: MemberId): string {
    return importKeys(this.store, memberId).posts;
  }
}
