import { z } from 'zod';
import type { ConversationView } from '../../../fakebook/content/messages/inbox.ts';
import { id, idOf } from '../schemas.ts';
import { message, presentMessage } from './message.ts';
import { person, presentPerson } from './person.ts';

export const conversation = z
  .object({
    id,
    kind: z.enum(['direct', 'group']),
    name: z.string().optional(),
    others: z.array(person),
    unreadCount: z.int(),
    isMuted: z.boolean(),
    lastMessage: message.optional(),
  })
  .meta({ id: 'Conversation' });

export function presentConversation(view: ConversationView): z.input<typeof conversation> {
  const last = view.messages.at(-1);
  return {
    id: idOf(view.id),
    kind: view.kind,
    name: view.name || undefined,
    others: view.others.map(presentPerson),
    unreadCount: view.unread,
    isMuted: view.isMuted,
    lastMessage: last && presentMessage(view.id, last),
  };
}
