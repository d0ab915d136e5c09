import { replaceField } from '../../../platform/redis/replace-field.ts';
import {
  type Attaching,
  attachmentIdsOf,
  attachmentsOf,
  uploadsOf,
  withoutAttachments,
} from '../../model/attachment.ts';
import type { Comment } from '../../model/comment.ts';
import { Forbidden } from '../../model/errors.ts';
import type { CommentId, MemberId, PostId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import { mentionedIn } from '../../model/mention.ts';
import { fingerprintOf } from '../../model/photo.ts';
import { type Format, type Formatted, textBeside } from '../../model/typed-text.ts';
import { canDeleteComment } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import { claimId, type Submitted, submissionDigest } from '../../storage/submissions.ts';
import { findMentions, type Mentioning } from '../mentions.ts';
import { PAGE_WINDOW, type PostReader } from '../posts/reader.ts';
import type { CommentRecords } from './records.ts';
import { type VisibleComment, visibleComment } from './visible.ts';

export interface CommentDraft extends Submitted, Mentioning, Formatted, Attaching {
  text: string;
  /** The comment that it answers. An answer to a reply joins that reply's parent: there is one level. */
  parentId?: CommentId;
}

/** Writing, editing and deleting comments and replies. */
export class Comments {
  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
    private readonly records: CommentRecords,
  ) {}

  async add(authorId: MemberId, postId: PostId, draft: CommentDraft): Promise<Comment> {
    const { store, attachments } = this.core;
    await this.reader.visible(authorId, postId);
    const answered = draft.parentId && (await this.visible(authorId, postId, draft.parentId)).comment;
    if (answered) await this.core.people.get(authorId, answered.authorId);
    const parentId = answered ? (answered.parentId ?? answered.id) : undefined;
    const uploads = uploadsOf(authorId, draft);
    const text = textBeside(uploads, draft.text, limits.comment);

    const digest = submissionDigest(draft.submission, [
      'comment',
      authorId,
      postId,
      parentId,
      text,
      fingerprintOf(uploads),
    ]);
    const id = await claimId<CommentId>(store, store.keys.nextCommentId, digest);
    const mentions = await findMentions(this.core, authorId, text, draft.picked);
    const words = { text, format: draft.format, mentions };
    const comment = await attachments.attach(
      { kind: 'comment', id: postId },
      uploads,
      (photos, files) =>
        this.records.create({
          id,
          postId,
          authorId,
          ...words,
          writtenAt: Date.now(),
          parentId,
          photos,
          files,
        }),
      { most: limits.commentAttachments },
    );
    this.core.activity.count('comments');
    return comment;
  }

  async edit(
    actorId: MemberId,
    postId: PostId,
    id: CommentId,
    typed: string,
    picked: MemberId[] = [],
    format?: Format,
    removedIds: string[] = [],
  ): Promise<Comment> {
    const { store } = this.core;
    for (;;) {
      const { comment, record } = await this.visible(actorId, postId, id);
      if (comment.authorId !== actorId) throw new Forbidden({ code: 'not-yours' });
      await this.reader.visible(actorId, postId);
      const kept = withoutAttachments(comment, removedIds);
      const dropped = attachmentIdsOf(comment).filter((one) => removedIds.includes(one));
      const text = textBeside(attachmentsOf(kept), typed, limits.comment);
      if (text === comment.text && format === comment.format && dropped.length === 0) return comment;
      const mentions = await findMentions(this.core, actorId, text, [...mentionedIn(comment), ...picked]);
      const editedAt = text === comment.text ? comment.editedAt : Date.now();
      const edited = { ...comment, ...kept, text, format, mentions, editedAt };
      const change = { from: record, to: JSON.stringify(edited) };
      const write = () => replaceField(store, store.keys.commentRecords(postId), String(id), change);
      if (await this.records.write(comment, write, dropped)) return edited;
    }
  }

  async delete(actorId: MemberId, postId: PostId, id: CommentId): Promise<void> {
    const { post, comment, viewer } = await this.visible(actorId, postId, id);
    if (!canDeleteComment(viewer, post, comment)) throw new Forbidden({ code: 'not-yours' });
    await this.records.remove(comment);
  }

  /** The cursor of a page of replies that has this one. Undefined if the newest page does. */
  async cursorShowing({ postId, parentId, id }: Comment): Promise<CommentId | undefined> {
    if (!parentId) return undefined;
    const { redis, keys } = this.core.store;
    const entry = `${parentId}:${String(id).padStart(12, '0')}`;
    const later = await redis.zlexcount(keys.replies(postId), `(${entry}`, `(${parentId};`);
    return later < PAGE_WINDOW.comments ? undefined : ((id + 1) as CommentId);
  }

  visible(viewerId: MemberId, postId: PostId, id: CommentId): Promise<VisibleComment> {
    return visibleComment(this.core, this.reader, viewerId, postId, id);
  }
}
