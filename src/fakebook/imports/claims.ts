import { inLots } from '../../lots.ts';
import type { Store } from '../../redis/store.ts';
import type { MemberId, PostId } from '../ids.ts';
import type { Audience, Post } from '../posts/post.ts';
import { importKeys } from './keys.ts';

/** Written before its post, so that a crash neither doubles the post nor hides it from an undo. */
export interface Claim {
  id: PostId;
  runId: string;
  widest?: Audience;
  /** The audience that importing last gave the post. If it has another, the member set that by hand. */
  applied?: Post['audience'];
  /** What they last set by hand, kept for when a change of all has narrowed the post further. */
  chosen?: Post['audience'];
  /** Once it is, a post that is missing was deleted, and stays so. */
  isWritten?: boolean;
}

/** Which post each fingerprint of a member's imports became. */
export class Claims {
  constructor(private readonly store: Store) {}

  async get(memberId: MemberId, key: string): Promise<Claim | undefined> {
    const record = await this.store.redis.hget(this.ledgerOf(memberId), key);
    return record ? (JSON.parse(record) as Claim) : undefined;
  }

  async set(memberId: MemberId, key: string, claim: Claim): Promise<void> {
    await this.store.redis.hset(this.ledgerOf(memberId), key, JSON.stringify(claim));
  }

  async delete(memberId: MemberId, key: string): Promise<void> {
    await this.store.redis.hdel(this.ledgerOf(memberId), key);
  }

  count(memberId: MemberId): Promise<number> {
    return this.store.redis.hlen(this.ledgerOf(memberId));
  }

  async *all(memberId: MemberId): AsyncIterable<[key: string, claim: Claim]> {
    let cursor = '0';
    do {
      const [next, pairs] = await this.store.redis.hscan(this.ledgerOf(memberId), cursor, 'COUNT', 200);
      for (const [key, record] of inLots(pairs, 2))
        if (key && record) yield [key, JSON.parse(record) as Claim];
      cursor = next;
    } while (cursor !== '0');
  }

  private ledgerOf(memberId: MemberId): string {
    return importKeys(this.store, memberId).posts;
  }
}
