import { type Attachment, attachmentIn } from '../../model/attachment.ts';
import { type Comment, parseComment } from '../../model/comment.ts';
import type { PostId } from '../../model/ids.ts';
import type { Place } from '../../model/photo.ts';
import { importKeys } from '../keys.ts';
import type { Store } from '../store.ts';
import { loadEvenIfTrashed } from './trash.ts';

/** The comment that holds an attachment, with no check of who asks. */
export async function commentHolding(
  { redis, keys }: Store,
  postId: PostId,
  id: Attachment['id'],
): Promise<Comment | undefined> {
  const commentId = await redis.hget(keys.commentAttachments(postId), id);
  const record = commentId && (await redis.hget(keys.commentRecords(postId), commentId));
  const comment = record ? parseComment(record) : undefined;
  return attachmentIn(comment, id) && comment;
}

export async function isHeldAt(store: Store, place: Place, id: string): Promise<boolean> {
  const { redis, keys } = store;
  switch (place.kind) {
    case 'post':
      return Boolean(attachmentIn(await loadEvenIfTrashed(store, place.id), id));
    case 'comment':
      return Boolean(await commentHolding(store, place.id, id));
    case 'member':
      return (await redis.hmget(keys.account(place.id), 'picture', 'cover')).includes(id);
    case 'group':
      return (await redis.hget(keys.group(place.id), 'cover')) === id;
    case 'network':
      return (await redis.hget(keys.settings, 'logo')) === id;
    case 'import':
      return (await redis.sismember(importKeys(store, place.id).photos, id)) === 1;
    case 'conversation':
      return (await redis.hexists(keys.messagePhotos(place.id), id)) === 1;
  }
}
