import { script } from '../../../platform/redis/script.ts';
import { spellingsOf } from '../../../platform/text/email-spellings.ts';
import { foldEmail } from '../../../platform/text/fold.ts';
import { MINUTE } from '../../../platform/time/units.ts';
import { isZone } from '../../../platform/time/zones.ts';
import { type Account, checkEmail, checkNames, type Names, toAccount } from '../../model/account.ts';
import { Forbidden, Refusal } from '../../model/errors.ts';
import { type MemberId, toIds } from '../../model/ids.ts';
import type { Invitation } from '../../model/invitation.ts';
import { limits } from '../../model/limits.ts';
import { optionalText } from '../../model/typed-text.ts';
import type { Core } from '../../storage/core.ts';
import type { FactBus } from '../../storage/fact-bus.ts';
import type { Network } from '../../storage/network-settings.ts';
import type { Store } from '../../storage/store.ts';
import { claimId, type Submitted, submissionDigest } from '../../storage/submissions.ts';
import { loadInvitation } from '../invitations.ts';
import { checkNewPassword, type Passwords } from './passwords.ts';
import { setStatus } from './status.ts';

const createAccountScript = script<'created' | 'repeated' | 'taken' | 'shut' | 'usedUp'>(
  'fakebook/people/accounts/create-account.lua',
);

/** For this long, a second send of the same sign-up form is a double click, and logs in too. */
const DOUBLE_CLICK_MS = MINUTE;

type Admission = 'open' | 'shut' | Invitation;

export interface SignUp extends Names, Submitted {
  email: string;
  password: string;
  /** An invitation's code. */
  invitation?: string;
}

export interface NewAccount extends Required<Names> {
  email: string;
  passwordHash: string;
  joinedAt: number;
}

export function createAccount(store: Store, id: MemberId, account: NewAccount, admission: Admission) {
  const { keys } = store;
  const [mode, code] = typeof admission === 'string' ? [admission, ''] : ['invited', admission.code];
  const fields = typeof admission === 'string' ? account : { ...account, invitedBy: admission.inviterId };
  return store.run(createAccountScript, {
    keys: [
      keys.account(id),
      keys.email(account.email),
      keys.members,
      keys.admins,
      keys.invitation(code),
      ...spellingsOf(account.email).map(keys.email),
    ],
    args: [id, account.joinedAt, mode, ...Object.entries(fields).flat()],
  });
}

/**
 * The members with this address in any spelling, the one who has it as it was typed first. There is more than one
 * only on a network that once let each spelling sign up.
 */
export async function idsByEmail({ redis, keys }: Store, email: string): Promise<MemberId[]> {
  const spellings = new Set([foldEmail(email), ...spellingsOf(email)]);
  const ids = await redis.mget([...spellings].map(keys.email));
  return toIds(ids.filter((id) => id !== null));
}

/** Signing up, logging in, and a member's own details. */
export class Accounts {
  private readonly store: Store;
  private readonly facts: FactBus;
  private readonly network: Network;

  constructor(
    private readonly core: Core,
    private readonly passwords: Passwords,
  ) {
    this.store = core.store;
    this.facts = core.facts;
    this.network = core.network;
  }

  async count(): Promise<number> {
    return this.store.redis.zcard(this.store.keys.members);
  }

  async isSignupOpen(): Promise<boolean> {
    return (await this.network.settings()).signup === 'open' || (await this.count()) === 0;
  }

  async signUp(form: SignUp): Promise<MemberId> {
    const names = checkNames(form);
    const email = checkEmail(form.email);
    checkNewPassword(form.password);
    const admission = await this.admissionBy(form.invitation);
    const passwordHash = await this.passwords.hash(form.password);

    const digest = submissionDigest(form.submission, [email]);
    const memberId = await claimId<MemberId>(this.store, this.store.keys.nextMemberId, digest);
    const account = { ...names, email, passwordHash, joinedAt: Date.now() };
    // The code stays out of the job: it would let anyone who reads the queue join.
    const invitation = typeof admission === 'string' ? undefined : { ...admission, code: '' };
    const outcome = await this.facts.state('member-joined', { memberId, invitation }, () =>
      createAccount(this.store, memberId, account, admission),
    );
    if (outcome === 'usedUp') throw new Forbidden({ code: 'invitation-spent' });
    if (outcome === 'shut') throw new Forbidden({ code: 'signup-shut' });
    if (outcome === 'created') return memberId;
    if (outcome === 'repeated' && (await this.isDoubleClick(memberId, form.password))) return memberId;
    throw new Refusal({ code: 'email-taken' }, 'email');
  }

  /** The member with this e-mail address and password. */
  async authenticate(email: string, password: string): Promise<MemberId> {
    const { redis, keys } = this.store;
    const ids = await idsByEmail(this.store, email);
    for (const id of ids) {
      if (await this.passwords.matches(password, await redis.hget(keys.account(id), 'passwordHash')))
        return id;
    }
    if (ids.length === 0) await this.passwords.matches(password, null);
    throw new Refusal({ code: 'wrong-login' }, 'password');
  }

  /** The last step of any login. It refuses a suspended member, and calls off a deletion that is waiting. */
  async admit(memberId: MemberId): Promise<void> {
    const status = await this.store.redis.hget(this.store.keys.account(memberId), 'status');
    if (status === 'removed') throw new Forbidden({ code: 'wrong-login' });
    if (status && !(await setStatus(this.core, memberId, 'returned')))
      throw new Forbidden({ code: 'suspended' });
  }

  async idByEmail(email: string): Promise<MemberId | undefined> {
    return (await idsByEmail(this.store, email))[0];
  }

  /** A member's own account. Others see it through `people` and `profiles`. */
  async own(id: MemberId): Promise<Account | undefined> {
    return toAccount(id, await this.store.redis.hgetall(this.store.keys.account(id)));
  }

  async updateProfile(memberId: MemberId, form: Names & { about?: string }): Promise<void> {
    const about = form.about === undefined ? {} : { about: optionalText(form.about, limits.about, 'about') };
    const fields = { ...checkNames(form), ...about };
    await this.facts.state('name-changed', { memberId }, () =>
      this.store.redis.hset(this.store.keys.account(memberId), fields),
    );
  }

  /** An empty `timeZone` follows the browser's. */
  async setZone(memberId: MemberId, which: 'timeZone' | 'browserZone', zone: string): Promise<void> {
    if (zone && !isZone(zone)) throw new Refusal({ code: 'bad-zone' }, which);
    await this.store.redis.hset(this.store.keys.account(memberId), which, zone);
  }

  /** Its only member is leaving. A newcomer would be left with no admin. */
  private async isAbandoned(): Promise<boolean> {
    const { redis, keys } = this.store;
    const [first, second] = await redis.zrange(keys.members, '0', '1');
    return Boolean(first && !second && (await redis.hexists(keys.account(Number(first)), 'status')));
  }

  private async admissionBy(code: string | undefined): Promise<Admission> {
    const [{ signup }, invitation] = await Promise.all([
      this.network.settings(),
      code ? loadInvitation(this.store, code) : undefined,
    ]);
    if (signup === 'closed' || (await this.isAbandoned())) return 'shut';
    if (signup === 'open') return invitation?.usesLeft ? invitation : 'open';
    if (code && !invitation) throw new Forbidden({ code: 'invitation-spent' });
    return invitation ?? 'shut';
  }

  private async isDoubleClick(id: MemberId, password: string): Promise<boolean> {
    const [joinedAt, hash] = await this.store.redis.hmget(
      this.store.keys.account(id),
      'joinedAt',
      'passwordHash',
    );
    return Date.now() - Number(joinedAt) < DOUBLE_CLICK_MS && this.passwords.matches(password, hash);
  }
}
