import { isLeftBehind } from '../../model/album.ts';
import { type Comment, parseComment } from '../../model/comment.ts';
import { NotFound } from '../../model/errors.ts';
import type { CommentId, MemberId, PostId } from '../../model/ids.ts';
import type { Post } from '../../model/post.ts';
import type { Viewer } from '../../model/viewer.ts';
import type { Core } from '../../storage/core.ts';
import type { PostReader } from '../posts/reader.ts';

export interface VisibleComment {
  post: Post;
  comment: Comment;
  record: string;
  viewer: Viewer;
}

/** A comment and its post, for a member who may see both, if only to moderate them. */
export async function visibleComment(
  { store, people }: Core,
  reader: PostReader,
  viewerId: MemberId,
  postId: PostId,
  id: CommentId,
): Promise<VisibleComment> {
  const [{ post, viewer }, record] = await Promise.all([
    reader.reviewable(viewerId, postId),
    store.redis.hget(store.keys.commentRecords(postId), String(id)),
  ]);
  if (!record) throw new NotFound();
  const comment = parseComment(record);
  if (isLeftBehind(post, comment.authorId, comment.writtenAt)) throw new NotFound();
  const withAuthor = await people.aroundPosts(viewerId, [post], [comment.authorId]);
  if (!withAuthor.canSeeMemberIn(post.groupId, comment.authorId)) throw new NotFound();
  return { post, comment, record, viewer };
}
