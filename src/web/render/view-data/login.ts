import type { Person } from '../../../fakebook/model/person.ts';
import type { ListedToken } from '../../../fakebook/people/security/api-tokens.ts';
import type { Passkey } from '../../../fakebook/people/security/passkeys.ts';
import type { OtherFactors } from '../../../fakebook/people/security/resets.ts';
import type { Device } from '../../../fakebook/people/sessions.ts';
import type { Reference } from '../api-reference.ts';

/** The `done` of the address, as it came. `security/done` has a sentence for those that it knows. */
interface Done {
  done?: unknown;
}

/** Joining, logging in and account security. */
export interface LoginViews {
  'login/welcome': {
    isOpen: boolean;
    isFirst: boolean;
    /** Of the invitation, or of the first account's link. */
    code: string | undefined;
    /** What the invitation says of the newcomer, and a login name to go with it. */
    known: Record<'name' | 'surname' | 'email' | 'username', string>;
    inviter: Person | undefined;
    isSpent: boolean;
    graceDays: number | undefined;
  };
  'login/index': Done & { next: string | undefined };
  'login/joined': { next: string };
  'login/to-provider': { url: string };
  'login/provider-failed': { message: string };
  'login/device': { ticket: string; fullName: string; login: string };
  'security/device-link': { link: string; qr: string; minutes: number; isLocal: boolean };
  'login/code': { next: string | undefined };
  'security/index': Done & {
    devices: (Device & { isThis: boolean; browser?: string; system?: string })[];
    passkeys: Passkey[];
    twoStep: { isOn: boolean; recoveryCodesLeft: number };
    hasMail: boolean;
  };
  /** `groups` is the secret, four characters at a time. */
  'security/authenticator': { ticket: string; uri: string; groups: string[]; qr: string };
  'tokens/index': Done & { tokens: ListedToken[] };
  'tokens/made': { secret: string; api: string };
  'tokens/reference': Reference & { api: string };
  'security/recovery-codes': { codes: string[] };
  'security/confirm-email': { ticket: string; email: string };
  'security/reset': Done & { hasMail: boolean };
  'security/new-password': OtherFactors & { ticket: string };
  'security/dead-link': { again: string };
}
