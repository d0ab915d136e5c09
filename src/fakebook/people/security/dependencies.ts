import type { MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import type { Accounts } from '../accounts/accounts.ts';
import type { OidcOptions } from '../accounts/identities.ts';
import type { Passwords } from '../accounts/passwords.ts';
import type { Sessions } from '../sessions.ts';
import type { KnownDevices } from './known-devices.ts';
import type { SecurityMail } from './security-mail.ts';
import type { Tickets } from './tickets.ts';

/** A member's password or, if they have none, a session that began or was confirmed a moment ago. */
export type Confirmation = string | { sessionId: string };

/** What the modules of this folder share. */
export interface Dependencies extends Pick<Core, 'store' | 'facts' | 'network' | 'log'> {
  accounts: Accounts;
  sessions: Sessions;
  passwords: Passwords;
  oidc?: OidcOptions;
  tickets: Tickets;
  securityMail: SecurityMail;
  knownDevices: KnownDevices;
  confirmPassword(memberId: MemberId, password: Confirmation): Promise<void>;
}
