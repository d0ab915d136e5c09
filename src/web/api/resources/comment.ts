import { z } from 'zod';
import type { PostView } from '../../../fakebook/content/posts/view.ts';
import { id, idOf, time, timeOf } from '../schemas.ts';
import { attachment, presentAttachments } from './attachment.ts';
import { person, presentPerson } from './person.ts';
import { presentText, textFields } from './text.ts';

export type CommentView = PostView['comments']['items'][number];

export const comment = z
  .object({
    id,
    postId: id,
    parentId: id.optional().describe('The comment that it answers.'),
    author: person,
    ...textFields,
    writtenAt: time,
    editedAt: time.optional(),
    attachments: z.array(attachment),
    likeCount: z.int(),
    isLiked: z.boolean(),
    replyCount: z.int(),
    canEdit: z.boolean(),
    canDelete: z.boolean(),
  })
  .meta({ id: 'Comment' });

export function presentComment(view: CommentView): z.input<typeof comment> {
  return {
    id: idOf(view.id),
    postId: idOf(view.postId),
    parentId: idOf(view.parentId),
    author: presentPerson(view.author),
    ...presentText(view),
    writtenAt: timeOf(view.writtenAt),
    editedAt: timeOf(view.editedAt),
    attachments: presentAttachments({ kind: 'comment', id: view.postId }, view),
    likeCount: view.likeCount,
    isLiked: view.liked,
    replyCount: view.replies.count,
    canEdit: view.canEdit,
    canDelete: view.canDelete,
  };
}
