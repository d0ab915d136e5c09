import { script } from '../../redis/script.ts';
import type { Core } from '../core.ts';
import type { PostId } from '../ids.ts';
import type { Notifier } from '../notifications/notifier.ts';
import { changesQuestion, tellFormerVoters } from '../polls/cleared-votes.ts';
import { SUBMISSION_KEPT_SECONDS } from '../submissions.ts';
import type { Task } from '../tasks.ts';
import { loadAdditions, withinStoredAlbum } from './additions.ts';
import { loadPost, type Post, parsePost } from './post.ts';
import { indexPost, spreadPost, type Versions } from './spread.ts';
import { PostTiming } from './timing.ts';

const createPostScript = script<boolean>('create-post');
const revisePostScript = script<boolean>('revise-post');

/** Writes posts' records, and sees to all that follows. Whoever calls it has checked the permission. */
export class PostRecords {
  readonly timing: PostTiming;
  private readonly followers: ((post: Post) => Promise<void>)[] = [];
  private readonly deletionFollowers: ((post: Post) => Promise<void>)[] = [];
  private readonly changed: Task<{ postId: PostId }>;

  constructor(
    private readonly core: Core,
    private readonly notifier: Notifier,
  ) {
    this.timing = new PostTiming(core, notifier, this);
    this.changed = core.tasks.define('post-changed', async ({ postId }) => {
      const post = await this.spread(postId);
      if (!post) return;
      // It may have been added just as its album went.
      if (post.albumId) await this.fitToAlbum(postId);
      if (post.poll) await tellFormerVoters(core.store, notifier, post);
      await this.timing.plan(post);
      for (const follow of this.followers) await follow(post);
    });
  }

  /** Adds to the job that follows every write of a post. Like that job, it may run twice. */
  onChange(follow: (post: Post) => Promise<void>): void {
    this.followers.push(follow);
  }

  /** The same for a deletion, with the post as it last was. */
  onDelete(follow: (post: Post) => Promise<void>): void {
    this.deletionFollowers.push(follow);
  }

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
    if (waits) await this.spread(id);
  }

  /** Writes down what has become of a post whose album has gone, or is now for fewer people. */
  fitToAlbum(id: PostId): Promise<Post | undefined> {
    return this.revise(id, (post) => withinStoredAlbum(this.core.store, post));
  }

  private spread(id: PostId): Promise<Post | undefined> {
    return spreadPost(this.core, this.notifier, id, (versions) => this.followRetired(id, versions));
  }

  private async followRetired(id: PostId, { current, retired }: Versions): Promise<void> {
    if (retired.some(({ album, event, audience }) => (album || event) && audience !== current?.audience))
      for (const addition of await loadAdditions(this.core.store, id)) await this.fitToAlbum(addition.id);
    const last = retired.at(-1);
    if (last && !current) for (const follow of this.deletionFollowers) await follow(last);
  }

  /** The author's own pages show the change at once; friends' feeds follow in a job. */
  private write<Result>(postId: PostId, write: () => Promise<Result>): Promise<Result> {
    return this.changed.after({ postId }, async () => {
      const result = await write();
      await indexPost(this.core.store, postId);
      return result;
    });
  }
}
