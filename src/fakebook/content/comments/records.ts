import type { Comment } from '../../model/comment.ts';
import type { MemberId, PostId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { commentsBy, deleteComment } from './thread.ts';

/** Writes comments' records, and states that they changed. Whoever calls it has checked the permission. */
export class CommentRecords {
  constructor(private readonly core: Core) {}

  write<Result>({ postId, id, authorId, parentId }: Comment, write: () => Promise<Result>): Promise<Result> {
    return this.core.facts.state('comment-changed', { postId, commentId: id, authorId, parentId }, write);
  }

  remove(comment: Comment): Promise<void> {
    return this.write(comment, () => deleteComment(this.core.store, comment.postId, comment.id));
  }

  async removeAllBy(authorId: MemberId, postId: PostId): Promise<void> {
    for (const comment of await commentsBy(this.core.store, postId, authorId)) await this.remove(comment);
  }
}
