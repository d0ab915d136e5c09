import type { ConversationView, MessageView, Revised } from '../../../fakebook/content/messages/inbox.ts';
import type { Notification } from '../../../fakebook/delivery/notifications/notifications.ts';
import type { Person } from '../../../fakebook/model/person.ts';
import type { Page } from '../../../fakebook/storage/paging.ts';

/** A member's own message, with the form to edit it or the question whether to delete it. */
export type ChatTask = { kind: 'edit' | 'delete'; message: MessageView };

/** Conversations and notifications. */
export interface MessageViews {
  'messages/index': { conversations: Page<ConversationView> };
  'messages/show': {
    conversation: ConversationView;
    before?: number;
    after?: number;
    /** The number of the message to highlight. */
    at?: number;
    replying?: MessageView;
    task?: ChatTask;
  };
  'messages/new': { person: Person };
  'messages/start': { friends: Person[] };
  'messages/details': { conversation: ConversationView; friends: Person[] };
  'notifications/index': { items: Notification[] };
  'updates/inbox': { conversations: Page<ConversationView> };
  /** Without `changes`, the latest page takes the place of what is shown. */
  'updates/chat': { conversation: ConversationView; changes?: { fresh: MessageView[]; revised: Revised } };
}
