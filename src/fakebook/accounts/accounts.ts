import { script } from '../../redis/script.ts';
import type { Store } from '../../redis/store.ts';
import { foldEmail } from '../../text/fold.ts';
import { refusals } from '../../wording/refusals.ts';
import type { Core } from '../core.ts';
import { Forbidden, Refusal } from '../errors.ts';
import type { MemberId } from '../ids.ts';
import { limits, optionalText } from '../limits.ts';
import { indexName } from '../search/name-index.ts';
import { claimId, type Submitted, submissionDigest } from '../submissions.ts';
import type { Task } from '../tasks.ts';
import { type Account, checkEmail, checkNames, type Names, toAccount } from './account.ts';
import { checkNewPassword, type Passwords } from './passwords.ts';

const createAccountScript = script<'created' | 'repeated' | 'taken' | 'shut'>('create-account');

/** For this long, a second send of the same sign-up form is a double click, and logs in too. */
const DOUBLE_CLICK_MS = 60_000;

export type SignupMode = 'open' | 'invite' | 'closed';

export interface SignUp extends Names, Submitted {
  email: string;
  password: string;
}

export interface NewAccount extends Required<Names> {
  email: string;
  passwordHash: string;
  joinedAt: number;
}

export function createAccount(store: Store, id: MemberId, account: NewAccount, admitted: boolean) {
  const { keys } = store;
  return store.run(createAccountScript, {
    keys: [keys.account(id), keys.email(account.email), keys.members, keys.admins],
    args: [id, account.joinedAt, Number(admitted), ...Object.entries(account).flat()],
  });
}

export class Accounts {
  private readonly store: Store;
  private readonly nameChanged: Task<{ memberId: MemberId }>;

  constructor(
    { store, tasks }: Core,
    private readonly passwords: Passwords,
    private readonly signupMode: SignupMode,
  ) {
    this.store = store;
    this.nameChanged = tasks.define('name-changed', ({ memberId }) => indexName(store, memberId));
  }

  async count(): Promise<number> {
    return this.store.redis.zcard(this.store.keys.members);
  }

  async isSignupOpen(): Promise<boolean> {
    return this.signupMode === 'open' || (await this.count()) === 0;
  }

  async signUp(form: SignUp): Promise<MemberId> {
    const names = checkNames(form);
    const email = checkEmail(form.email);
    checkNewPassword(form.password);
    const passwordHash = await this.passwords.hash(form.password);

    const digest = submissionDigest(form.submission, [email]);
    const memberId = await claimId<MemberId>(this.store, this.store.keys.nextMemberId, digest);
    const account = { ...names, email, passwordHash, joinedAt: Date.now() };
    const outcome = await this.nameChanged.rightAfter({ memberId }, () =>
      createAccount(this.store, memberId, account, this.signupMode === 'open'),
    );
    if (outcome === 'shut') throw new Forbidden(refusals.signupShut);
    if (outcome === 'created') return memberId;
    if (outcome === 'repeated' && (await this.isDoubleClick(memberId, form.password))) return memberId;
    throw new Refusal(refusals.emailTaken, 'email');
  }

  /** The member with this e-mail address and password. */
  async authenticate(email: string, password: string): Promise<MemberId> {
    const { redis, keys } = this.store;
    const id = await this.idByEmail(email);
    const hash = id && (await redis.hget(keys.account(id), 'passwordHash'));
    if ((await this.passwords.matches(password, hash || null)) && id) return id;
    throw new Refusal(refusals.wrongLogin, 'password');
  }

  async idByEmail(email: string): Promise<MemberId | undefined> {
    const id = await this.store.redis.get(this.store.keys.email(foldEmail(email)));
    return id ? (Number(id) as MemberId) : undefined;
  }

  /** A member's own account. Others see it through `people` and `profiles`. */
  async own(id: MemberId): Promise<Account | undefined> {
    return toAccount(id, await this.store.redis.hgetall(this.store.keys.account(id)));
  }

  async updateProfile(memberId: MemberId, form: Names & { about?: string }): Promise<void> {
    const about = form.about === undefined ? {} : { about: optionalText(form.about, limits.about, 'about') };
    const fields = { ...checkNames(form), ...about };
    await this.nameChanged.rightAfter({ memberId }, () =>
      this.store.redis.hset(this.store.keys.account(memberId), fields),
    );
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
