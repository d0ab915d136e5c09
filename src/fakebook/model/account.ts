import { countCharacters } from '../../platform/text/clean.ts';
import { spellingsOf } from '../../platform/text/email-spellings.ts';
import { foldEmail } from '../../platform/text/fold.ts';
import { SERVER_ZONE } from '../../platform/time/zones.ts';
import { Refusal } from './errors.ts';
import type { MemberId } from './ids.ts';
import { limits } from './limits.ts';
import type { Person } from './person.ts';
import { fullNameOf } from './person.ts';
import { optionalLine } from './typed-text.ts';

/** A member as they see themselves. */
export interface Account extends Person {
  surname: string;
  /** Empty for a member who joined with only a login name. */
  email: string;
  username?: string;
  /** Without one, they log in by passkey or through a provider. */
  hasPassword: boolean;
  /** Of the provider whose account is linked to this one. */
  issuer?: string;
  about: string;
  joinedAt: number;
  /** The zone that the member chose, if they did. */
  timeZone?: string;
  /** The zone that their browser last gave. */
  browserZone?: string;
  birthday?: number;
  birthYear?: number;
  cover?: string;
  messagesFrom: string;
}

export interface Names {
  name: string;
  surname?: string;
}

export function toAccount(id: MemberId, fields: Record<string, string>): Account | undefined {
  const {
    name,
    surname = '',
    email = '',
    about = '',
    joinedAt,
    timeZone,
    picture,
    cover,
    messagesFrom = 'members',
  } = fields;
  if (name === undefined) return undefined;
  const fullName = fullNameOf(name, surname);
  return {
    id,
    fullName,
    firstName: name,
    surname,
    email,
    username: fields.username,
    hasPassword: Boolean(fields.passwordHash),
    issuer: fields.identity?.split(' ')[0],
    about,
    joinedAt: Number(joinedAt),
    timeZone,
    browserZone: fields.browserZone,
    birthday: Number(fields.birthday) || undefined,
    birthYear: Number(fields.birthYear) || undefined,
    picture,
    cover,
    messagesFrom,
  };
}

export function zoneOf(account: Pick<Account, 'timeZone' | 'browserZone'> | Record<string, string>): string {
  return account.timeZone || account.browserZone || SERVER_ZONE;
}

/** The surname is taken to be the last word, with any “van” or “de la” before it. The newcomer can put that right. */
export function splitName(fullName = ''): Required<Names> {
  const [, name = fullName, surname = ''] = /^(.+?) ((?:\p{Ll}+ )*\S+)$/u.exec(fullName) ?? [];
  return { name, surname };
}

export function checkNames(typed: Names): Required<Names> {
  const name = optionalLine(typed.name, limits.name, 'name');
  if (!name) throw new Refusal({ code: 'blank-name' }, 'name');
  return { name, surname: optionalLine(typed.surname ?? '', limits.name, 'surname') };
}

export function checkEmail(typed: string): string {
  const email = foldEmail(typed);
  const length = countCharacters(email);
  if (length > limits.email) throw new Refusal({ code: 'too-long', length, limit: limits.email }, 'email');
  const isAddress = /^[^\s\p{C}@<>,;:"()[\]\\]+@[\p{L}\p{M}\p{N}-]+(\.[\p{L}\p{M}\p{N}-]+)+$/u.test(email);
  if (!isAddress) throw new Refusal({ code: 'bad-email' }, 'email');
  // Any other spelling, such as one with a character that domains ignore, could not be found from the usual ones.
  const spellings = spellingsOf(email);
  return spellings.includes(email) ? email : spellings[0];
}

/** An account with any of these cannot log in, and no other member sees it or what it wrote. */
export type Status = 'suspended' | 'leaving' | 'removed';

export type StandingChange = Status | 'restored' | 'returned' | 'expired' | 'promoted' | 'demoted';
