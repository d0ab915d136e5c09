import { attachmentIdsOf } from '../../model/attachment.ts';
import type { Comment } from '../../model/comment.ts';
import { NotFound } from '../../model/errors.ts';
import type { MemberId, PostId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import {
  addCommentCall,
  addCommentScript,
  commentsBy,
  deleteComment,
  listAttachments,
  loadComment,
} from './thread.ts';

/** Writes comments' records, and states that they changed. Whoever calls it has checked the permission. */
export class CommentRecords {
  constructor(private readonly core: Core) {}

  /** Returns the comment as stored, which is an earlier one if its id was written before. */
  async create(comment: Comment): Promise<Comment> {
    const { store } = this.core;
    await this.write(comment, async () => {
      await Promise.all([
        store.redis.sadd(store.keys.touchedPosts(comment.authorId), comment.postId),
        listAttachments(store, comment),
      ]);
      if (!(await store.run(addCommentScript, addCommentCall(store, comment)))) throw new NotFound();
    });
    const hasAttachments = attachmentIdsOf(comment).length > 0;
    return (hasAttachments && (await loadComment(store, comment.postId, comment.id))) || comment;
  }

  /** The files of the attachments that the write drops are deleted. */
  write<Result>(
    { postId, id, authorId, parentId }: Comment,
    write: () => Promise<Result>,
    droppedIds: string[] = [],
  ): Promise<Result> {
    const { facts, attachments } = this.core;
    return facts.state('comment-changed', { postId, commentId: id, authorId, parentId }, () =>
      attachments.replace({ kind: 'comment', id: postId }, droppedIds, write),
    );
  }

  remove(comment: Comment): Promise<void> {
    const write = () => deleteComment(this.core.store, comment.postId, comment.id);
    return this.write(comment, write, attachmentIdsOf(comment));
  }

  async removeAllBy(authorId: MemberId, postId: PostId): Promise<void> {
    for (const comment of await commentsBy(this.core.store, postId, authorId)) await this.remove(comment);
  }
}
