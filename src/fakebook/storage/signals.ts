import type { ConversationId, MemberId, PostId } from '../model/ids.ts';
import type { Store } from './store.ts';

/** A page older than this takes all its posts as changed. */
const CHANGES_KEPT_SECONDS = 24 * 60 * 60;

/** A message to every process that something happened. It holds ids only: each member's view is read afresh. */
export type Signal =
  | { kind: 'badges'; to: MemberId[] }
  | { kind: 'feed'; to: MemberId[]; postId: PostId }
  | { kind: 'conversation'; to: MemberId[]; conversationId: ConversationId }
  | { kind: 'typing'; to: MemberId[]; conversationId: ConversationId; typistId: MemberId }
  | { kind: 'post'; postId: PostId };

/** Publishes signals over Redis pub/sub. `Live` passes them on to open pages. */
export class Signals {
  constructor(private readonly store: Store) {}

  async send(signal: Signal): Promise<void> {
    if ('to' in signal && signal.to.length === 0) return;
    await this.store.redis.publish(this.store.liveChannel, JSON.stringify(signal));
  }

  /** Also leaves a mark, for pages that are not listening just now. */
  async postChanged(postId: PostId): Promise<void> {
    await this.store.redis.set(this.store.keys.changedAt(postId), Date.now(), 'EX', CHANGES_KEPT_SECONDS);
    await this.send({ kind: 'post', postId });
  }

  /** A time after which this post has not changed. */
  async lastChange(postId: PostId): Promise<number> {
    const at = await this.store.redis.get(this.store.keys.changedAt(postId));
    return at ? Number(at) : Date.now() - CHANGES_KEPT_SECONDS * 1000;
  }
}
