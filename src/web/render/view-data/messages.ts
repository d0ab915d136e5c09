import type { ConversationView } from '../../../fakebook/content/messages/inbox.ts';
import type { Notification } from '../../../fakebook/delivery/notifications/notifications.ts';
import type { Person } from '../../../fakebook/model/person.ts';
import type { Page } from '../../../fakebook/storage/paging.ts';

/** Conversations and notifications. */
export interface MessageViews {
  'messages/index': { conversations: Page<ConversationView> };
  'messages/show': { conversation: ConversationView; before?: number };
  'messages/new': { person: Person };
  'messages/start': { friends: Person[] };
  'messages/details': { conversation: ConversationView; friends: Person[] };
  'notifications/index': { items: Notification[] };
  'updates/inbox': { conversations: Page<ConversationView> };
  /** `last` is the number of the newest message that the browser shows. */
  'updates/chat': { conversation: ConversationView; last: number };
}
