import { spellingsOf } from '../../../platform/text/email-spellings.ts';
import { foldEmail } from '../../../platform/text/fold.ts';
import type { Names } from '../../model/account.ts';
import { type MemberId, toIds } from '../../model/ids.ts';
import { foldUsername, usernamesFor } from '../../model/username.ts';
import type { Store } from '../../storage/store.ts';

const CANDIDATES_AT_ONCE = 20;

/** One form for all the ways to type an e-mail address or a login name. Only an address has an @. */
export function canonicalLogin(typed: string): string {
  return foldEmail(typed).includes('@') ? spellingsOf(typed)[0] : foldUsername(typed);
}

export const usernameKey = ({ keys }: Store, username: string): string =>
  keys.username(foldUsername(username));

const emailKeys = ({ keys }: Store, email: string): string[] =>
  [...new Set([foldEmail(email), ...spellingsOf(email)])].map(keys.email);

async function idsAt({ redis }: Store, indexKeys: string[]): Promise<MemberId[]> {
  return toIds((await redis.mget(indexKeys)).filter((id) => id !== null));
}

/**
 * The members with this address in any spelling, the one who has it as it was typed first. There is more than one
 * only on a network that once let each spelling sign up.
 */
export function idsByEmail(store: Store, email: string): Promise<MemberId[]> {
  return idsAt(store, emailKeys(store, email));
}

/** The members with this e-mail address or login name. */
export function idsByLogin(store: Store, login: string): Promise<MemberId[]> {
  return idsAt(store, [...emailKeys(store, login), usernameKey(store, login)]);
}

/** The plainest login name for these names that nobody has. */
export async function freeUsername(store: Store, names: Names): Promise<string> {
  const candidates = usernamesFor(names);
  for (;;) {
    const batch = Array.from({ length: CANDIDATES_AT_ONCE }, () => candidates.next().value);
    const owners = await store.redis.mget(batch.map((username) => usernameKey(store, username)));
    const free = batch[owners.indexOf(null)];
    if (free) return free;
  }
}
