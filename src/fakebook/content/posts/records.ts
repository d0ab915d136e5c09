import { script } from '../../../platform/redis/script.ts';
import type { PostId } from '../../model/ids.ts';
import { changesQuestion, type Post, parsePost } from '../../model/post.ts';
import type { TrashedPost } from '../../model/trash.ts';
import type { Core } from '../../storage/core.ts';
import { loadPost } from '../../storage/records/posts.ts';
import { SUBMISSION_KEPT_SECONDS } from '../../storage/submissions.ts';

const createPostScript = script<boolean>('fakebook/content/posts/create-post.lua');
const revisePostScript = script<boolean>('fakebook/content/posts/revise-post.lua');
const movePostScript = script<boolean>('fakebook/content/posts/move-post.lua');

/** The two keys where a post's record can be. */
type Home = 'post' | 'trashed';

/** Writes posts' records, and states that they changed. Whoever calls it has checked the permission. */
export class PostRecords {
  constructor(private readonly core: Core) {}

  /** Returns the post as stored, which is an earlier one if its id was written before. */
  async create(post: Post, { isImported = false } = {}): Promise<Post> {
    const { store, activity } = this.core;
    const call = {
      keys: [store.keys.post(post.id), store.keys.deleted(post.id)],
      args: [JSON.stringify(post)],
    };
    const isNew = await this.write(post.id, () => store.run(createPostScript, call));
    if (isNew && !isImported) activity.count('posts');
    return isNew ? post : ((await loadPost(store, post.id)) ?? post);
  }

  /** Replaces a record, or with no replacement deletes it. False if it is no longer as it was read. */
  replace(id: PostId, record: string, replacement: Post | undefined, home: Home = 'post'): Promise<boolean> {
    const { store } = this.core;
    const { keys } = store;
    const thread = [keys.comments, keys.commentRecords, keys.replies, keys.commenters, keys.commentLikes];
    const votes = [keys.votes, keys.formerVoters];
    const responses = [keys.likes, keys.reactions, keys.mutedBy, keys.savedBy, keys.readBy, keys.attendance];
    const clearsVotes = replacement !== undefined && changesQuestion(parsePost(record), replacement);
    return this.write(id, () =>
      store.run(revisePostScript, {
        keys: [keys[home], keys.retiredVersions, keys.deleted, ...votes, ...thread, ...responses].map((key) =>
          key(id),
        ),
        args: [
          record,
          replacement ? JSON.stringify(replacement) : '',
          SUBMISSION_KEPT_SECONDS,
          Number(clearsVotes),
        ],
      }),
    );
  }

  /**
   * Replaces a post with what `change` makes of it, or with nothing deletes it, and starts over if another write
   * came first. A `change` that returns its argument writes nothing. Returns the post as it then is.
   */
  async revise(
    id: PostId,
    change: (post: Post) => Post | undefined | Promise<Post | undefined>,
    home: Home = 'post',
  ): Promise<Post | undefined> {
    const { redis, keys } = this.core.store;
    for (;;) {
      const record = await redis.get(keys[home](id));
      if (!record) return undefined;
      const post = parsePost(record);
      const revised = await change(post);
      if (revised === post || (await this.replace(id, record, revised, home))) return revised;
    }
  }

  /** Moves a record into the trash or out of it, as what `change` makes of it. If that is nothing, it stays. */
  async move<Stored extends Post>(
    id: PostId,
    from: Home,
    to: Home,
    change: (post: Stored) => Promise<Post | TrashedPost | undefined>,
  ): Promise<void> {
    const { store } = this.core;
    const keys = ([from, to, 'retiredVersions', 'deleted'] as const).map((name) => store.keys[name](id));
    for (let isMoved = false; !isMoved; ) {
      const record = await store.redis.get(store.keys[from](id));
      const moved = record && (await change(parsePost(record) as Stored));
      if (!record || !moved) return;
      const args = [record, JSON.stringify(moved), SUBMISSION_KEPT_SECONDS];
      isMoved = await this.write(id, () => store.run(movePostScript, { keys, args }));
    }
  }

  /** Deletes a post that is in the trash, if it `isDue`. */
  async purge(id: PostId, isDue: (post: TrashedPost) => boolean): Promise<void> {
    const { redis, keys } = this.core.store;
    const record = await redis.get(keys.trashed(id));
    if (record && isDue(parsePost(record) as TrashedPost))
      await this.replace(id, record, undefined, 'trashed');
  }

  /** Deletes a post for good, even from the trash. It `waits` until nothing is left of it, or leaves that to the job. */
  async remove(id: PostId, { waits = true } = {}): Promise<void> {
    const { redis, keys } = this.core.store;
    do {
      await this.revise(id, () => undefined);
      await this.purge(id, () => true);
      // Its author may have moved it between the two.
    } while (await redis.exists(keys.post(id), keys.trashed(id)));
    if (waits) await this.core.facts.now('post-changed', { postId: id });
  }

  private write<Result>(postId: PostId, write: () => Promise<Result>): Promise<Result> {
    return this.core.facts.state('post-changed', { postId }, write);
  }
}
