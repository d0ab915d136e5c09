import { replaceField } from '../../../platform/redis/replace-field.ts';
import { isLeftBehind } from '../../model/album.ts';
import { type Comment, parseComment } from '../../model/comment.ts';
import { Forbidden, NotFound } from '../../model/errors.ts';
import type { CommentId, MemberId, PostId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import { mentionedIn } from '../../model/mention.ts';
import type { Post } from '../../model/post.ts';
import { type Format, type Formatted, requiredText } from '../../model/typed-text.ts';
import type { Viewer } from '../../model/viewer.ts';
import { canDeleteComment } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import { claimId, type Submitted, submissionDigest } from '../../storage/submissions.ts';
import { findMentions, type Mentioning } from '../mentions.ts';
import { PAGE_WINDOW, type PostReader } from '../posts/reader.ts';
import type { CommentRecords } from './records.ts';
import { addCommentCall, addCommentScript } from './thread.ts';

export interface CommentDraft extends Submitted, Mentioning, Formatted {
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
    const { store } = this.core;
    await this.reader.visible(authorId, postId);
    const answered = draft.parentId && (await this.visible(authorId, postId, draft.parentId)).comment;
    if (answered) await this.core.people.get(authorId, answered.authorId);
    const parentId = answered ? (answered.parentId ?? answered.id) : undefined;
    const text = requiredText(draft.text, limits.comment);

    const digest = submissionDigest(draft.submission, ['comment', authorId, postId, parentId, text]);
    const id = await claimId<CommentId>(store, store.keys.nextCommentId, digest);
    const mentions = await findMentions(this.core, authorId, text, draft.picked);
    const comment: Comment = {
      id,
      postId,
      authorId,
      text,
      format: draft.format,
      writtenAt: Date.now(),
      parentId,
      mentions,
    };
    await this.records.write(comment, async () => {
      await store.redis.sadd(store.keys.touchedPosts(authorId), postId);
      if (!(await store.run(addCommentScript, addCommentCall(store, comment)))) throw new NotFound();
    });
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
  ): Promise<Comment> {
    const { store } = this.core;
    for (;;) {
      const { comment, record } = await this.visible(actorId, postId, id);
      if (comment.authorId !== actorId) throw new Forbidden({ code: 'not-yours' });
      await this.reader.visible(actorId, postId);
      const text = requiredText(typed, limits.comment);
      if (text === comment.text && format === comment.format) return comment;
      const mentions = await findMentions(this.core, actorId, text, [...mentionedIn(comment), ...picked]);
      const editedAt = text === comment.text ? comment.editedAt : Date.now();
      const edited = { ...comment, text, format, mentions, editedAt };
      const change = { from: record, to: JSON.stringify(edited) };
      const write = () => replaceField(store, store.keys.commentRecords(postId), String(id), change);
      if (await this.records.write(comment, write)) return edited;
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

  /** A comment and its post, for a member who may see both, if only to moderate them. */
  async visible(
    viewerId: MemberId,
    postId: PostId,
    id: CommentId,
  ): Promise<{ post: Post; comment: Comment; record: string; viewer: Viewer }> {
    const { store, people } = this.core;
    const [{ post, viewer }, record] = await Promise.all([
      this.reader.reviewable(viewerId, postId),
      store.redis.hget(store.keys.commentRecords(postId), String(id)),
    ]);
    if (!record) throw new NotFound();
    const comment = parseComment(record);
    if (isLeftBehind(post, comment.authorId, comment.writtenAt)) throw new NotFound();
    const withAuthor = await people.aroundPosts(viewerId, [post], [comment.authorId]);
    if (!withAuthor.canSeeMemberIn(post.groupId, comment.authorId)) throw new NotFound();
    return { post, comment, record, viewer };
  }
}
