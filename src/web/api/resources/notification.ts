import { z } from 'zod';
import type { Notification } from '../../../fakebook/delivery/notifications/notifications.ts';
import { formatTopic } from '../../../fakebook/delivery/notifications/topic.ts';
import { describeNotification, sentenceOf } from '../../../fakebook/delivery/notifications/wording.ts';
import type { MemberId } from '../../../fakebook/model/ids.ts';
import { id, idOf, time, timeOf } from '../schemas.ts';

export const notification = z
  .object({
    id: id.describe('It stays the same as more people do the same thing.'),
    kind: z.string().describe('Such as `comment`, `mention` or `eventInvite`. More may be added.'),
    text: z.string(),
    quote: z.string().describe('The start of the post that it is about.'),
    pagePath: z.string().describe('The page to open in a browser.'),
    at: time,
    isUnread: z.boolean(),
    postId: id.optional(),
    commentId: id.optional(),
    groupId: id.optional(),
    conversationId: id.optional(),
  })
  .meta({ id: 'Notification' });

export function presentNotification(viewerId: MemberId, view: Notification): z.input<typeof notification> {
  const wording = describeNotification(view, viewerId);
  return {
    id: formatTopic(view),
    kind: view.kind,
    text: sentenceOf(wording),
    quote: wording.quote,
    pagePath: wording.path,
    at: timeOf(view.at),
    isUnread: view.unread,
    postId: idOf(view.postId),
    commentId: idOf(view.commentId),
    groupId: idOf(view.groupId),
    conversationId: idOf(view.conversationId),
  };
}
