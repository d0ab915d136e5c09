import type { Core } from '../core.ts';
import type { PostId } from '../ids.ts';
import type { Notifier } from '../notifications/notifier.ts';
import { isClosed } from '../polls/poll.ts';
import type { Task } from '../tasks.ts';
import { canSee } from '../visibility.ts';
import type { Placement } from './placement.ts';
import { loadPost, type Post } from './post.ts';
import type { PostRecords } from './records.ts';

const PRIVATE = {
  audience: 'me',
  groupId: undefined,
  wallId: undefined,
  albumId: undefined,
  albumOwnerId: undefined,
} satisfies Placement & Record<keyof Placement, unknown>;

const isDue = ({ isScheduled, publishedAt }: Post): boolean => Boolean(isScheduled) && publishedAt <= Date.now();

/** What happens to a post at a set time: it is published, or its poll closes. */
export class PostTiming {
  private readonly due: Task<{ postId: PostId }>;

  constructor(
    private readonly core: Core,
    private readonly notifier: Notifier,
    private readonly records: Pick<PostRecords, 'revise'>,
  ) {
    this.due = core.tasks.define('post-due', ({ postId }) => this.act(postId));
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

  private async act(id: PostId): Promise<void> {
    const { store, signals } = this.core;
    const post = await loadPost(store, id);
    if (!post) return;
    const at = post.isScheduled ? post.publishedAt : (post.poll?.closesAt ?? Infinity);
    // Another machine's clock may be a moment behind the one that timed this job.
    if (at > Date.now() && at < Date.now() + 60_000) throw new Error('Not due yet');
    if (at > Date.now()) return;

    if (!post.isScheduled) {
      await signals.postChanged(id);
      return this.notifier.remind([post.authorId], post, { kind: 'pollClosed' }, at);
    }
    await this.records.revise(id, (latest) => (isDue(latest) ? this.published(latest) : latest));
  }

  private async published(post: Post): Promise<Post> {
    const published: Post = { ...post, isScheduled: undefined, publishedAt: Date.now() };
    if (canSee(await this.core.people.aroundPosts(post.authorId, [post]), published)) return published;
    // The author has since left the group or the friend, so the post is kept for them alone.
    return { ...published, ...PRIVATE };
  }
}
