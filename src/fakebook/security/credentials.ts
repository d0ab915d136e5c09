import { replaceField } from '../../redis/replace-field.ts';
import { script } from '../../redis/script.ts';
import { securityRefusals } from '../../wording/security.ts';
import { checkEmail } from '../accounts/account.ts';
import { spellingsOf } from '../accounts/email-spellings.ts';
import { checkNewPassword } from '../accounts/passwords.ts';
import { Refusal } from '../errors.ts';
import { revokeCalendar } from '../events/subscriptions.ts';
import type { MemberId } from '../ids.ts';
import type { Parts } from './parts.ts';

const changeEmailScript = script<'changed' | 'taken' | 'stale'>('change-email');

interface Replacement {
  keptSessionId?: string;
  /** Runs once the old password is dead and before sessions end, so that what it removes can start no new one. */
  closeOtherWaysIn?: () => Promise<void>;
}

/** Sets a password, and ends everything that the old one opened. */
export async function replacePassword(
  { store, passwords, sessions, tickets, knownDevices, letters }: Parts,
  memberId: MemberId,
  password: string,
  { keptSessionId, closeOtherWaysIn }: Replacement,
): Promise<void> {
  const key = store.keys.account(memberId);
  const old = await store.redis.hget(key, 'passwordHash');
  const change = { from: old ?? '', to: await passwords.hash(password) };
  if (!(await replaceField(store, key, 'passwordHash', change)))
    throw new Refusal(securityRefusals.tookTooLong);
  await closeOtherWaysIn?.();
  await Promise.all([
    sessions.endAll(memberId, keptSessionId),
    tickets.revoke(memberId, (purpose) => purpose !== 'notice'),
    knownDevices.forgetAll(memberId),
    revokeCalendar(store, memberId),
  ]);
  await letters.notice(memberId, 'password');
}

/** The e-mail address and password that a member logs in with. */
export class Credentials {
  constructor(private readonly parts: Parts) {}

  async changePassword(
    memberId: MemberId,
    form: { password: string; newPassword: string },
    keptSessionId?: string,
  ): Promise<void> {
    await this.parts.confirmPassword(memberId, form.password);
    checkNewPassword(form.newPassword, 'newPassword');
    await replacePassword(this.parts, memberId, form.newPassword, { keptSessionId });
  }

  /** With no mail there is nothing to confirm an address by, so it changes at once. */
  async changeEmail(
    memberId: MemberId,
    form: { email: string; password: string },
  ): Promise<'sent' | 'changed'> {
    const { accounts, letters, tickets, confirmPassword } = this.parts;
    const email = checkEmail(form.email);
    await confirmPassword(memberId, form.password);
    const owner = await accounts.idByEmail(email);
    if (owner) throw new Refusal(securityRefusals[owner === memberId ? 'sameEmail' : 'emailTaken'], 'email');
    if (!letters.isOn) {
      await this.move(memberId, email);
      return 'changed';
    }
    // The link that went to a mistyped address must stop working.
    await tickets.revoke(memberId, (purpose) => purpose === 'email' || purpose === 'email-wanted');
    await letters.confirmEmail(memberId, email);
    return 'sent';
  }

  /** The address that this link would confirm. */
  async emailFor(token: string): Promise<string | undefined> {
    return (await this.parts.tickets.peek('email', token))?.value;
  }

  async confirmEmail(token: string): Promise<void> {
    const ticket = await this.parts.tickets.redeem('email', token);
    if (!ticket) throw new Refusal(securityRefusals.deadLink);
    await this.move(ticket.memberId, ticket.value);
  }

  private async move(memberId: MemberId, email: string): Promise<void> {
    const { store, tickets, letters } = this.parts;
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
    if (outcome === 'taken') throw new Refusal(securityRefusals.emailTaken, 'email');
    if (outcome === 'stale') throw new Refusal(securityRefusals.tookTooLong);
    await tickets.revoke(memberId, (purpose) => purpose !== 'notice');
    await letters.notice(memberId, 'email', old);
  }
}
