import type { Accounts } from '../accounts/accounts.ts';
import type { Passwords } from '../accounts/passwords.ts';
import type { Core } from '../core.ts';
import type { MemberId } from '../ids.ts';
import type { Sessions } from '../sessions.ts';
import type { KnownDevices } from './known-devices.ts';
import type { Letters } from './letters.ts';
import type { Tickets } from './tickets.ts';

/** What the modules of this folder share. */
export interface Parts extends Pick<Core, 'store' | 'network' | 'log'> {
  accounts: Accounts;
  sessions: Sessions;
  passwords: Passwords;
  tickets: Tickets;
  letters: Letters;
  knownDevices: KnownDevices;
  confirmPassword(memberId: MemberId, password: string): Promise<void>;
}
