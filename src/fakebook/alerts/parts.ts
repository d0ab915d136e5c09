import type { Mailer } from '../../mail/mailer.ts';
import type { Accounts } from '../accounts/accounts.ts';
import type { Feeds } from '../feeds/feeds.ts';
import type { Inbox } from '../messages/inbox.ts';
import type { Notifications } from '../notifications/notifications.ts';
import type { Sessions } from '../sessions.ts';

export interface AlertParts {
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
