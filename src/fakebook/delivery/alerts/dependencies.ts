import type { Mailer } from '../../../platform/mail/mailer.ts';
import type { Inbox } from '../../content/messages/inbox.ts';
import type { Accounts } from '../../people/accounts/accounts.ts';
import type { Sessions } from '../../people/sessions.ts';
import type { Feeds } from '../feeds/feeds.ts';
import type { Notifications } from '../notifications/notifications.ts';

export interface AlertDependencies {
  accounts: Accounts;
  sessions: Sessions;
  notifications: Notifications;
  inbox: Inbox;
  feeds: Feeds;
  mailer: Mailer;
  publicUrl?: string;
  /** Origins that count as push services, beside the known ones: `https://*.push.example.org`. */
  pushOrigins?: string[];
}
