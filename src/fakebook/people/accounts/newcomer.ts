import type { Claims } from '../../../platform/oidc.ts';
import { checkEmail, type Names, splitName } from '../../model/account.ts';
import { unlessRefused } from '../../model/errors.ts';
import { limits } from '../../model/limits.ts';

/** Someone whom a provider vouches for, and who has no account yet. */
export interface Newcomer extends Names {
  identity: string;
  /** Empty unless the provider has verified it. */
  email: string;
  /** Verified or not. It only keeps a member from making a second account by mistake. */
  claimedEmail: string;
}

function usableEmail(claimed: string): string {
  try {
    return checkEmail(claimed);
  } catch (error) {
    return unlessRefused(error) ?? '';
  }
}

function namesIn({ givenName, familyName, fullName, username, email }: Claims): Required<Names> {
  if (givenName) return { name: givenName, surname: familyName };
  // A login name is often an address, which other members must not be shown.
  return splitName(fullName || familyName || (username || email).split('@')[0] || 'Member');
}

/** A newcomer cannot correct what their provider says, so it is made to fit rather than refused. */
export function newcomerFrom(identity: string, claims: Claims): Newcomer {
  const fit = (text: string): string => [...text].slice(0, limits.name).join('');
  const { name, surname } = namesIn(claims);
  const claimedEmail = usableEmail(claims.email);
  const email = claims.isEmailVerified ? claimedEmail : '';
  return { identity, name: fit(name), surname: fit(surname), email, claimedEmail };
}
