import type { Core } from '../core.ts';
import type { MemberId, PostId } from '../ids.ts';
import type { Notifier } from '../notifications/notifier.ts';
import type { Task } from '../tasks.ts';
import { announceComment, type CommentChange, commentsBy } from './announce.ts';
import { type Comment, deleteComment } from './comment.ts';

/** Writes comments' records, and sees to all that follows. Whoever calls it has checked the permission. */
export class CommentRecords {
  private readonly changed: Task<CommentChange>;

  constructor(
    private readonly core: Core,
    notifier: Notifier,
  ) {
    this.changed = core.tasks.define('comment-changed', async (change) => {
      await core.signals.postChanged(change.postId);
      await announceComment(core.store, notifier, change);
    });
  }

  write<Result>({ postId, id, authorId, parentId }: Comment, write: () => Promise<Result>): Promise<Result> {
    return this.changed.after({ postId, commentId: id, authorId, parentId }, write);
  }

  remove(comment: Comment): Promise<void> {
    return this.write(comment, () => deleteComment(this.core.store, comment.postId, comment.id));
  }

  async removeAllBy(authorId: MemberId, postId: PostId): Promise<void> {
    for (const comment of await commentsBy(this.core.store, postId, authorId)) await this.remove(comment);
  }
}
