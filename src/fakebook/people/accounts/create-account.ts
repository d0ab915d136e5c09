import { script } from '../../../platform/redis/script.ts';
import { spellingsOf } from '../../../platform/text/email-spellings.ts';
import type { Names } from '../../model/account.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Invitation } from '../../model/invitation.ts';
import type { Store } from '../../storage/store.ts';
import { usernameKey } from './logins.ts';

export type Outcome = 'created' | 'repeated' | 'taken' | 'usernameTaken' | 'shut' | 'usedUp' | 'guarded';

const createAccountScript = script<Outcome>('fakebook/people/accounts/create-account.lua');

/** 'spent' is a code that names no invitation. It may yet be the first account's. */
export type Admission = 'open' | 'shut' | 'spent' | Invitation;

/** It has an address or a login name, and a password, a passkey or an identity at a provider. */
export interface NewAccount extends Required<Names> {
  email: string;
  username?: string;
  passwordHash: string;
  passkey?: { id: string };
  identity?: string;
  joinedAt: number;
}

/** With `firstCode`, the first account is guarded, and that is the code on offer. */
export function createAccount(
  store: Store,
  id: MemberId,
  { passkey, email, username, passwordHash, identity, ...details }: NewAccount,
  admission: Admission,
  firstCode?: string,
): Promise<Outcome> {
  const { keys } = store;
  const [mode, invitation] = typeof admission === 'string' ? [admission] : ['invited', admission];
  const ifAny = { email, username, passwordHash, identity, invitedBy: invitation?.inviterId };
  const fields = [...Object.entries(details), ...Object.entries(ifAny).filter(([, value]) => value)];
  return store.run(createAccountScript, {
    keys: [
      keys.account(id),
      keys.email(email),
      usernameKey(store, username ?? ''),
      keys.passkeys(id),
      keys.members,
      keys.admins,
      keys.invitation(invitation?.code ?? ''),
      keys.secrets,
      keys.identities,
      ...(email ? spellingsOf(email).map(keys.email) : []),
    ],
    args: [
      id,
      mode,
      Number(firstCode !== undefined),
      firstCode ?? '',
      passkey?.id ?? '',
      JSON.stringify(passkey ?? {}),
      ...fields.flat().map(String),
    ],
  });
}
