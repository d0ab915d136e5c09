import { inBatches } from '../../platform/batches.ts';
import { addCommentCall, addCommentScript } from '../content/comments/thread.ts';
import { reactCall, reactScript } from '../content/reactions/reactions.ts';
import type { Comment } from '../model/comment.ts';
import type { CommentId, MemberId, PostId } from '../model/ids.ts';
import type { Upload } from '../model/photo.ts';
import type { Post } from '../model/post.ts';
import type { Reaction } from '../model/reaction.ts';
import { createAccount, type NewAccount } from '../people/accounts/create-account.ts';
import type { Passwords } from '../people/accounts/passwords.ts';
import { changeFriendshipScript, friendshipCall } from '../people/friendships/friendships.ts';
import type { AttachmentStore } from '../storage/attachment-store.ts';
import type { Store } from '../storage/store.ts';

const BATCH_SIZE = 1000;

export interface LoadedLike {
  postId: PostId;
  memberId: MemberId;
  at: number;
  reaction?: Reaction;
}

/**
 * Writes records in bulk, with their own dates, for whoever runs the server: there is no acting member, and
 * nobody is notified. `Fakebook.rebuild` afterwards makes the indexes.
 */
export class BulkLoader {
  constructor(
    private readonly store: Store,
    private readonly attachments: AttachmentStore,
    readonly passwords: Passwords,
  ) {}

  async accounts(accounts: NewAccount[]): Promise<MemberId[]> {
    const firstId = await this.reserve(this.store.keys.nextMemberId, accounts.length);
    const numbered = accounts.map((account, index) => ({ account, id: (firstId + index) as MemberId }));
    await writeInBatches(numbered, (batch) =>
      Promise.all(batch.map(({ id, account }) => createAccount(this.store, id, account, 'open'))),
    );
    return numbered.map(({ id }) => id);
  }

  /** Returns how many were made: a repeated pair, or one past the limit on friends, is not. */
  async friendships(pairs: [MemberId, MemberId][]): Promise<number> {
    let made = 0;
    await writeInBatches(pairs, async (batch) => {
      const calls = batch.map(([a, b]) => friendshipCall(this.store, 'befriend', a, b));
      made += (await this.store.runEach(changeFriendshipScript, calls)).filter(
        (outcome) => outcome === 'befriended',
      ).length;
    });
    return made;
  }

  async posts(drafts: Omit<Post, 'id'>[]): Promise<Post[]> {
    const { redis, keys } = this.store;
    const firstId = await this.reserve(keys.nextPostId, drafts.length);
    const posts = drafts.map((draft, index) => ({ id: (firstId + index) as PostId, ...draft }));
    await writeInBatches(posts, (batch) =>
      Promise.all(batch.map((post) => redis.set(keys.post(post.id), JSON.stringify(post)))),
    );
    return posts;
  }

  async postWithPhotos(draft: Omit<Post, 'id' | 'photos'>, uploads: Upload[]): Promise<Post> {
    const { redis, keys } = this.store;
    const id = (await this.reserve(keys.nextPostId, 1)) as PostId;
    return this.attachments.attach({ kind: 'post', id }, uploads, async (photos) => {
      const post = { id, ...draft, photos };
      await redis.set(keys.post(id), JSON.stringify(post));
      return post;
    });
  }

  /** Threads show comments in the order given. */
  async comments(drafts: Omit<Comment, 'id'>[]): Promise<Comment[]> {
    const firstId = await this.reserve(this.store.keys.nextCommentId, drafts.length);
    const comments = drafts.map((draft, index) => ({ id: (firstId + index) as CommentId, ...draft }));
    await writeInBatches(comments, (batch) =>
      this.store.runEach(
        addCommentScript,
        batch.map((comment) => addCommentCall(this.store, comment)),
      ),
    );
    await this.noteTouched(comments.map(({ authorId, postId }) => [authorId, postId]));
    return comments;
  }

  async likes(likes: LoadedLike[]): Promise<void> {
    const callFor = ({ postId, memberId, at, reaction = 'like' }: LoadedLike) =>
      reactCall(this.store, postId, memberId, reaction, at);
    await writeInBatches(likes, (batch) => this.store.runEach(reactScript, batch.map(callFor)));
    await this.noteTouched(likes.map(({ memberId, postId }) => [memberId, postId]));
  }

  private async noteTouched(touches: [MemberId, PostId][]): Promise<void> {
    const { redis, keys } = this.store;
    await writeInBatches(touches, (batch) =>
      Promise.all(batch.map(([memberId, postId]) => redis.sadd(keys.touchedPosts(memberId), postId))),
    );
  }

  private async reserve(counter: string, count: number): Promise<number> {
    return (await this.store.redis.incrby(counter, count)) - count + 1;
  }
}

async function writeInBatches<Item>(
  items: Item[],
  write: (batch: Item[]) => Promise<unknown>,
): Promise<void> {
  for (const batch of inBatches(items, BATCH_SIZE)) await write(batch);
}
