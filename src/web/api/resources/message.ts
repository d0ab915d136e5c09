import { z } from 'zod';
import type { MessageView } from '../../../fakebook/content/messages/inbox.ts';
import type { ConversationId } from '../../../fakebook/model/ids.ts';
import { id, idOf, time, timeOf } from '../schemas.ts';
import { attachment, presentAttachments } from './attachment.ts';
import { person, presentPerson } from './person.ts';
import { reaction } from './post.ts';
import { textFields } from './text.ts';

const words = {
  id: id.describe('Unique within its conversation.'),
  sender: person,
  text: textFields.text,
  format: textFields.format,
  attachments: z.array(attachment),
};

export const message = z
  .object({
    ...words,
    conversationId: id,
    sentAt: time,
    editedAt: time.optional(),
    isDeleted: z.boolean().describe('Its sender took it back, and only its place is left.'),
    change: z
      .enum(['started', 'added', 'renamed', 'left'])
      .optional()
      .describe('Set on a note of what the sender did to a group chat. Any text is then the chat’s name.'),
    added: z.array(person).describe('Whom that change brought in.'),
    replyTo: z.object(words).optional().describe('What it answers, while you can see that.'),
    reactions: z.array(z.object({ member: person, reaction })),
    seenBy: z.array(person).describe('The others for whom this is the last message seen.'),
  })
  .meta({ id: 'Message' });

const presentWords = (conversationId: ConversationId, view: NonNullable<MessageView['quote']>) => ({
  id: idOf(view.number),
  sender: presentPerson(view.sender),
  text: view.text,
  format: view.format,
  attachments: presentAttachments({ kind: 'conversation', id: conversationId }, view),
});

export const presentMessage = (
  conversationId: ConversationId,
  view: MessageView,
): z.input<typeof message> => ({
  ...presentWords(conversationId, view),
  conversationId: idOf(conversationId),
  sentAt: timeOf(view.sentAt),
  editedAt: timeOf(view.editedAt),
  isDeleted: Boolean(view.isDeleted),
  change: view.change,
  added: view.added.map(presentPerson),
  replyTo: view.quote && presentWords(conversationId, view.quote),
  reactions: view.reactions.map(({ person, reaction }) => ({ member: presentPerson(person), reaction })),
  seenBy: view.seenBy.map(presentPerson),
});
