import { randomUUID } from 'node:crypto';
import { cleanLine } from '../../../platform/text/clean.ts';
import { foldEmail } from '../../../platform/text/fold.ts';
import type { MemberId } from '../../model/ids.ts';
import { createAccount } from '../../people/accounts/create-account.ts';
import type { Passwords } from '../../people/accounts/passwords.ts';
import type { Store } from '../../storage/store.ts';
import type { ClassicAccount } from './source.ts';

/** Of the accounts that share an address, the one that it last logged in to. */
export function holdersOf(accounts: ClassicAccount[]): Set<ClassicAccount> {
  const weakestFirst = accounts.toSorted((a, b) => Number(a.isIndexed) - Number(b.isIndexed) || a.id - b.id);
  return new Set(new Map(weakestFirst.map((account) => [foldEmail(account.email), account])).values());
}

/**
 * An account whose address is taken gets one beside it. It is never merged with the other: the two may be different
 * people, and each would read the other's messages. Returns a sentence for each thing that the admin must know.
 */
export async function addAccount(
  store: Store,
  passwords: Passwords,
  id: MemberId,
  classic: ClassicAccount,
  holdsAddress: boolean,
): Promise<string[]> {
  const own = foldEmail(classic.email);
  const [local, domain = 'classic.invalid'] = own.split('@');
  const names = {
    name: cleanLine(classic.name) || cleanLine(classic.surname) || local || 'Member',
    surname: cleanLine(classic.name) && cleanLine(classic.surname),
  };
  const passwordHash = await passwords.hash(classic.password || randomUUID());
  const create = (email: string) =>
    createAccount(store, id, { ...names, email, passwordHash, joinedAt: Date.now() }, 'open');

  const who = `Classic account ${classic.id} (${`${names.name} ${names.surname}`.trim()})`;
  const notes = classic.password ? [] : [`${who} had no password, and needs a reset link.`];
  if (own && holdsAddress && (await create(own)) !== 'taken') return notes;
  const spare = `${local}+classic${id}@${domain}`;
  if ((await create(spare)) === 'taken') throw new Error(`The address ${spare} is taken.`);
  return [
    ...notes,
    `${who} ${own ? `shares ${own} with another account` : 'has no address'}, so it logs in as ${spare}.`,
  ];
}
