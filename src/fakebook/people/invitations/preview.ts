import { readFile } from 'node:fs/promises';
import {
  type Contact,
  type Entry,
  type Skipped,
  UnreadableList,
} from '../../../platform/contacts/contact.ts';
import { countCharacters } from '../../../platform/text/clean.ts';
import { spellingsOf } from '../../../platform/text/email-spellings.ts';
import { fold } from '../../../platform/text/fold.ts';
import { checkEmail } from '../../model/account.ts';
import { Refusal, unlessRefused } from '../../model/errors.ts';
import type { Invitee } from '../../model/invitation.ts';
import { invitationLimits, limits } from '../../model/limits.ts';
import type { Upload } from '../../model/photo.ts';
import type { Store } from '../../storage/store.ts';
import { type Inviter, openInvitations } from './inviter.ts';

export interface TypedList {
  text?: string;
  files?: Upload[];
}

export interface Candidate extends Contact {
  standing: 'new' | 'duplicate' | 'member' | 'invited' | 'badAddress' | 'longName';
  /** What to store, if they can be invited all the same. */
  invitee?: Invitee;
}

export interface Preview {
  people: Candidate[];
  skipped: Skipped[];
  /** A file did not say its encoding, so accents may be wrong. */
  isGuess: boolean;
}

export const tooLong = (): Refusal =>
  new Refusal({ code: 'list-too-long', most: invitationLimits.listPeople }, 'people');

/** The same for two mentions of one person. */
export const identityOf = ({ name = '', email }: Invitee): string =>
  email ? spellingsOf(email)[0] : fold(name);

function explained(error: unknown, name = ''): unknown {
  if (!(error instanceof UnreadableList)) return error;
  return error.reason === 'too-long'
    ? tooLong()
    : new Refusal({ code: `list-${error.reason}`, name }, 'list');
}

async function read({ text = '', files = [] }: TypedList): Promise<{ entries: Entry[]; isGuess: boolean }> {
  const { readContactFile, readContacts } = await import('../../../platform/contacts/read-contacts.ts');
  let reading: Upload | undefined;
  try {
    const parts = [{ entries: readContacts(text), isGuess: false }];
    for (reading of files) {
      const bytes = invitationLimits.listBytes;
      if (reading.bytes > bytes)
        throw new Refusal({ code: 'list-too-large', name: reading.name, bytes }, 'list');
      parts.push(readContactFile(await readFile(reading.path)));
    }
    return {
      entries: parts.flatMap(({ entries }) => entries),
      isGuess: parts.some(({ isGuess }) => isGuess),
    };
  } catch (error) {
    throw explained(error, reading?.name);
  }
}

function validEmail(typed: string): string | undefined {
  try {
    return checkEmail(typed);
  } catch (error) {
    return unlessRefused(error);
  }
}

const hasAccount = async ({ redis, keys }: Store, email: string): Promise<boolean> =>
  (await redis.exists(spellingsOf(email).map(keys.email))) > 0;

/** What a list holds, and who in it needs no invitation. Only an admin learns which addresses are members'. */
export async function previewList(store: Store, inviter: Inviter, typed: TypedList): Promise<Preview> {
  const { entries, isGuess } = await read(typed);
  const contacts = entries.filter((entry) => 'name' in entry);
  if (entries.length === 0) throw new Refusal({ code: 'list-empty' }, 'people');
  if (contacts.length > invitationLimits.listPeople) throw tooLong();

  const invited = new Set((await openInvitations(store, inviter)).map(identityOf));
  const seen = new Map<string, string>();

  async function judge(contact: Contact): Promise<Omit<Candidate, keyof Contact>> {
    const { name } = contact;
    const email = validEmail(contact.email);
    const withNoAddress = name ? { name } : undefined;
    if (countCharacters(name) > limits.name) return { standing: 'longName' };
    if (contact.email && !email) return { standing: 'badAddress', invitee: withNoAddress };

    const identity = identityOf({ name, email });
    const earlier = seen.get(identity);
    // A couple may share an address, and two children a name.
    if (earlier !== undefined)
      return { standing: 'duplicate', invitee: email && earlier === fold(name) ? undefined : withNoAddress };
    seen.set(identity, fold(name));
    if (inviter.isAdmin && email && (await hasAccount(store, email))) return { standing: 'member' };
    return { standing: invited.has(identity) ? 'invited' : 'new', invitee: { name, email } };
  }

  const people = await Promise.all(
    contacts.map(async (contact) => ({ ...contact, ...(await judge(contact)) })),
  );
  return { people, skipped: entries.filter((entry) => 'skipped' in entry), isGuess };
}
