import { isZone } from '../../../platform/time/zones.ts';
import { type Account, checkNames, type Names, toAccount } from '../../model/account.ts';
import { Forbidden, Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import { optionalText } from '../../model/typed-text.ts';
import type { Core } from '../../storage/core.ts';
import type { FactBus } from '../../storage/fact-bus.ts';
import type { Network } from '../../storage/network-settings.ts';
import type { Store } from '../../storage/store.ts';
import { FirstAccount } from './first-account.ts';
import { idsByEmail, idsByLogin } from './logins.ts';
import type { Passwords } from './passwords.ts';
import { type SignUp, SignUps } from './sign-ups.ts';
import { setStatus } from './status.ts';

/** Signing up, logging in, and a member's own details. */
export class Accounts {
  readonly firstAccount: FirstAccount;
  readonly signUps: SignUps;
  private readonly store: Store;
  private readonly facts: FactBus;
  private readonly network: Network;

  constructor(
    private readonly core: Core,
    private readonly passwords: Passwords,
    { guardFirstAccount = false }: { guardFirstAccount?: boolean } = {},
  ) {
    this.store = core.store;
    this.facts = core.facts;
    this.network = core.network;
    this.firstAccount = new FirstAccount(core.store, guardFirstAccount);
    this.signUps = new SignUps(core, passwords, this.firstAccount);
  }

  async count(): Promise<number> {
    return this.store.redis.zcard(this.store.keys.members);
  }

  /** Whether someone with no link can join. */
  async isSignupOpen(): Promise<boolean> {
    if ((await this.count()) === 0) return !this.firstAccount.isGuarded;
    return (await this.network.settings()).signup === 'open';
  }

  /** The link that the first account needs, while it is guarded and there is no member. */
  firstAccountPath(): Promise<string | undefined> {
    return this.firstAccount.path();
  }

  signUp(form: SignUp): Promise<MemberId> {
    return this.signUps.withPassword(form);
  }

  /** The member with this e-mail address or login name, and this password. */
  async authenticate(login: string, password: string): Promise<MemberId> {
    const { redis, keys } = this.store;
    const ids = await idsByLogin(this.store, login);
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

  /** By e-mail address or login name. */
  async idByLogin(login: string): Promise<MemberId | undefined> {
    return (await idsByLogin(this.store, login))[0];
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
}
