import { MINUTE } from '../../../platform/time/units.ts';
import { keptPrivate } from '../../model/album.ts';
import type { PostId } from '../../model/ids.ts';
import { isClosed } from '../../model/poll.ts';
import { membersOf, type Post } from '../../model/post.ts';
import { asPlaced, canSee } from '../../model/visibility.ts';
import { statusOf } from '../../people/accounts/status.ts';
import type { Core } from '../../storage/core.ts';
import { loadPost } from '../../storage/records/posts.ts';
import type { Task } from '../../storage/tasks.ts';
import type { PostRecords } from './records.ts';

const RETRY_EVERY_MS = 15 * MINUTE;

/** By then, a job has used up its tries. */
const OVERDUE_AFTER_MS = 5 * MINUTE;

const isDue = ({ isScheduled, publishedAt }: Post): boolean =>
  Boolean(isScheduled) && publishedAt <= Date.now();

/** When to try again to publish a post that must wait. The time is rounded, so that two jobs plan the same retry. */
function nextRetry(id: PostId, after: number): { at: number; jobId: string } {
  const at = (Math.floor(after / RETRY_EVERY_MS) + 1) * RETRY_EVERY_MS;
  return { at, jobId: `look-${id}-${at}` };
}

/** What happens to a post at a set time: it is published, or its poll closes. */
export class Scheduling {
  private readonly due: Task<{ postId: PostId; lookAt?: number }>;

  constructor(
    private readonly core: Core,
    private readonly records: PostRecords,
  ) {
    this.due = core.tasks.define('post-due', ({ postId, lookAt }) => this.act(postId, lookAt));
  }

  /** A job for a time that is later changed finds nothing to do. */
  async plan({ id, isScheduled, publishedAt, poll }: Post): Promise<void> {
    const at = isScheduled ? publishedAt : poll && !isClosed(poll) && poll.closesAt;
    if (at)
      await this.due.enqueue(
        { postId: id },
        { delay: Math.max(0, at - Date.now()), jobId: `due-${id}-${at}` },
      );
  }

  /** What is due is done here: a job that failed for good keeps its id, and so cannot be planned again. */
  replan(post: Post): Promise<void> {
    return isDue(post) ? this.act(post.id) : this.plan(post);
  }

  /** Its time has passed, and nothing explains the wait. */
  async isOverdue(post: Post): Promise<boolean> {
    if (!post.isScheduled || post.publishedAt > Date.now() - OVERDUE_AFTER_MS) return false;
    if (await this.mustWait(post)) return false;
    return !(await this.core.tasks.queue.getJob(nextRetry(post.id, Date.now()).jobId));
  }

  private async act(id: PostId, lookAt = 0): Promise<void> {
    const { store, facts } = this.core;
    const post = await loadPost(store, id);
    if (!post) return;
    const at = post.isScheduled ? post.publishedAt : (post.poll?.closesAt ?? Infinity);
    // Another machine's clock may be a moment behind the one that timed this job.
    if (at > Date.now() && at < Date.now() + MINUTE) throw new Error('Not due yet');
    if (at > Date.now()) return;

    if (!post.isScheduled) return facts.now('poll-closed', { postId: id, at });
    const revised = await this.records.revise(id, (latest) =>
      isDue(latest) ? this.release(latest) : latest,
    );
    if (!revised || !isDue(revised)) return;
    const retry = nextRetry(id, Math.max(lookAt, Date.now()));
    await this.due.enqueue(
      { postId: id, lookAt: retry.at },
      { delay: retry.at - Date.now(), jobId: retry.jobId },
    );
  }

  /** What a post that is due becomes. */
  private async release(post: Post): Promise<Post> {
    const [mustWait, viewer] = await Promise.all([
      this.mustWait(post),
      this.core.people.aroundPosts(post.authorId, [post]),
    ]);
    if (mustWait) return post;
    const published: Post = { ...asPlaced(viewer, post), isScheduled: undefined, publishedAt: Date.now() };
    // If the author has since left the group or the friend, the post is kept for them alone.
    return canSee(viewer, published) ? published : keptPrivate(published);
  }

  /** Its author, or the owner of its wall, is away but may come back. */
  private async mustWait(post: Post): Promise<boolean> {
    const statuses = await Promise.all(membersOf(post).map((id) => statusOf(this.core.store, id)));
    return statuses.some((status) => status === 'suspended' || status === 'leaving');
  }
}
