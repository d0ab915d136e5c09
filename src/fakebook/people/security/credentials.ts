import { replaceField } from '../../../platform/redis/replace-field.ts';
import { script } from '../../../platform/redis/script.ts';
import { spellingsOf } from '../../../platform/text/email-spellings.ts';
import { checkEmail } from '../../model/account.ts';
import { Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { checkNewPassword } from '../accounts/passwords.ts';
import type { Confirmation, Dependencies } from './dependencies.ts';

const changeEmailScript = script<'changed' | 'taken' | 'stale'>('fakebook/people/security/change-email.lua');

interface Replacement {
  keptSessionId?: string;
  /** Runs once the old password is dead and before sessions end, so that what it removes can start no new one. */
  closeOtherWaysIn?: () => Promise<void>;
}

/** Sets a password, and ends everything that the old one opened. */
export async function replacePassword(
  { store, facts, passwords, sessions, tickets, knownDevices, securityMail }: Dependencies,
  memberId: MemberId,
  password: string,
  { keptSessionId, closeOtherWaysIn }: Replacement,
): Promise<void> {
  const key = store.keys.account(memberId);
  const old = await store.redis.hget(key, 'passwordHash');
  const change = { from: old ?? '', to: await passwords.hash(password) };
  if (!(await replaceField(store, key, 'passwordHash', change))) throw new Refusal({ code: 'took-too-long' });
  await closeOtherWaysIn?.();
  await Promise.all([
    sessions.endAll(memberId, keptSessionId),
    tickets.revoke(memberId, (purpose) => purpose !== 'notice'),
    knownDevices.forgetAll(memberId),
    facts.now('password-changed', { memberId }),
  ]);
  await securityMail.notice(memberId, 'password');
}

/** The e-mail address and password that a member logs in with. */
export class Credentials {
  constructor(private readonly dependencies: Dependencies) {}

  async changePassword(
    memberId: MemberId,
    form: { password: Confirmation; newPassword: string },
    keptSessionId?: string,
  ): Promise<void> {
    await this.dependencies.confirmPassword(memberId, form.password);
    checkNewPassword(form.newPassword, 'newPassword');
    await replacePassword(this.dependencies, memberId, form.newPassword, { keptSessionId });
  }

  /** With no mail there is nothing to confirm an address by, so it changes at once. */
  async changeEmail(
    memberId: MemberId,
    form: { email: string; password: Confirmation },
  ): Promise<'sent' | 'changed'> {
    const { accounts, securityMail, tickets, confirmPassword } = this.dependencies;
    const email = checkEmail(form.email);
    await confirmPassword(memberId, form.password);
    const owner = await accounts.idByEmail(email);
    if (owner) throw new Refusal({ code: owner === memberId ? 'same-email' : 'email-in-use' }, 'email');
    if (!securityMail.isOn) {
      await this.move(memberId, email);
      return 'changed';
    }
    // The link that went to a mistyped address must stop working.
    await tickets.revoke(memberId, (purpose) => purpose === 'email' || purpose === 'email-wanted');
    await securityMail.confirmEmail(memberId, email);
    return 'sent';
  }

  /** The address that this link would confirm. */
  async emailFor(token: string): Promise<string | undefined> {
    return (await this.dependencies.tickets.peek('email', token))?.value;
  }

  async confirmEmail(token: string): Promise<void> {
    const ticket = await this.dependencies.tickets.redeem('email', token);
    if (!ticket) throw new Refusal({ code: 'dead-link' });
    await this.move(ticket.memberId, ticket.value);
  }

  private async move(memberId: MemberId, email: string): Promise<void> {
    const { store, tickets, securityMail } = this.dependencies;
    const { redis, keys } = store;
    const old = (await redis.hget(keys.account(memberId), 'email')) ?? '';
    const outcome = await store.run(changeEmailScript, {
      keys: [
        keys.account(memberId),
        keys.email(old),
        keys.email(email),
        ...spellingsOf(email).map(keys.email),
      ],
      args: [memberId, old, email],
    });
    if (outcome === 'taken') throw new Refusal({ code: 'email-in-use' }, 'email');
    if (outcome === 'stale') throw new Refusal({ code: 'took-too-long' });
    await tickets.revoke(memberId, (purpose) => purpose !== 'notice');
    if (old) await securityMail.notice(memberId, 'email', old);
  }
}
