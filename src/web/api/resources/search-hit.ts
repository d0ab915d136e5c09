import { z } from 'zod';
import type { CommentHit } from '../../../fakebook/delivery/search/comment-search.ts';
import type { MessageHit } from '../../../fakebook/delivery/search/message-search.ts';
import { labelled } from '../../../fakebook/model/person.ts';
import { id, idOf, time, timeOf } from '../schemas.ts';
import { person, presentPerson } from './person.ts';

export const commentHit = z
  .object({ id, postId: id, author: person, text: z.string(), writtenAt: time })
  .meta({ id: 'CommentHit' });

export const messageHit = z
  .object({
    id: id.optional(),
    conversationId: id.optional(),
    importedFrom: z
      .string()
      .optional()
      .describe('In place of the ids: the title of a chat that you imported.'),
    sender: person,
    text: z.string(),
    sentAt: time,
  })
  .meta({ id: 'MessageHit' });

export const presentCommentHit = (hit: CommentHit): z.input<typeof commentHit> => ({
  id: idOf(hit.id),
  postId: idOf(hit.postId),
  author: presentPerson(hit.author),
  text: hit.text,
  writtenAt: timeOf(hit.writtenAt),
});

export function presentMessageHit(hit: MessageHit): z.input<typeof messageHit> {
  if (hit.kind === 'imported')
    return {
      importedFrom: hit.conversation.title,
      sender: presentPerson(labelled(hit.from)),
      text: hit.text,
      sentAt: timeOf(hit.at),
    };
  return {
    id: idOf(hit.number),
    conversationId: idOf(hit.conversation.id),
    sender: presentPerson(hit.sender),
    text: hit.text,
    sentAt: timeOf(hit.sentAt),
  };
}
