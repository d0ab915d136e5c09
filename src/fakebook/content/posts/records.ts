import { script } from '../../../platform/redis/script.ts';
import type { PostId } from '../../model/ids.ts';
import { changesQuestion, type Post, parsePost } from '../../model/post.ts';
import type { Core } from '../../storage/core.ts';
import { loadPost } from '../../storage/records/posts.ts';
import { SUBMISSION_KEPT_SECONDS } from '../../storage/submissions.ts';

const createPostScript = script<boolean>('fakebook/content/posts/create-post.lua');
const revisePostScript = script<boolean>('fakebook/content/posts/revise-post.lua');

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
  replace(id: PostId, record: string, replacement: Post | undefined): Promise<boolean> {
    const { store } = this.core;
    const { keys } = store;
    const thread = [keys.comments, keys.commentRecords, keys.replies, keys.commenters, keys.commentLikes];
    const votes = [keys.votes, keys.formerVoters];
    const responses = [keys.likes, keys.reactions, keys.mutedBy, keys.savedBy, keys.attendance];
    const clearsVotes = replacement !== undefined && changesQuestion(parsePost(record), replacement);
    return this.write(id, () =>
      store.run(revisePostScript, {
        keys: [keys.post, keys.retiredVersions, keys.deleted, ...votes, ...thread, ...responses].map((key) =>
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
  ): Promise<Post | undefined> {
    const { redis, keys } = this.core.store;
    for (;;) {
      const record = await redis.get(keys.post(id));
      if (!record) return undefined;
      const post = parsePost(record);
      const revised = await change(post);
      if (revised === post || (await this.replace(id, record, revised))) return revised;
    }
  }

  /** Deletes a post. It `waits` until nothing is left of it, or leaves that to the job. */
  async remove(id: PostId, { waits = true } = {}): Promise<void> {
    await this.revise(id, () => undefined);
    if (waits) await this.core.facts.now('post-changed', { postId: id });
  }

  private write<Result>(postId: PostId, write: () => Promise<Result>): Promise<Result> {
    return this.core.facts.state('post-changed', { postId }, write);
  }
}
