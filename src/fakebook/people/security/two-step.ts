import { script } from '../../../platform/redis/script.ts';
import { MINUTE } from '../../../platform/time/units.ts';
import { digestOf } from '../../../platform/tokens.ts';
import { Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Confirmation, Dependencies } from './dependencies.ts';

const useCodeScript = script<boolean>('fakebook/people/security/use-code.lua');

export const SECOND_STEP_MS = 10 * MINUTE;
const SETUP_MS = 30 * MINUTE;
const STEP_MS = 30_000;
const RECOVERY_CODES = 10;
/** 120 bits: too many to guess from an unsalted digest. */
const RECOVERY_CODE_BYTES = 15;

const plain = (typed: string): string => typed.normalize('NFKC').replace(/[\s-]/g, '').toUpperCase();

async function randomBase32(size: number): Promise<string> {
  const { Secret } = await import('otpauth');
  return new Secret({ size }).base32;
}

/** The time step of a right code. One step either way allows for a phone's clock. */
async function stepOf(secret: string, code: string): Promise<number | undefined> {
  if (!/^\d{6}$/.test(code)) return undefined;
  const { TOTP } = await import('otpauth');
  const timestamp = Date.now();
  const delta = new TOTP({ secret }).validate({ token: code, timestamp, window: 1 });
  return delta === null ? undefined : Math.floor(timestamp / STEP_MS) + delta;
}

/** Codes from an authenticator app (TOTP), asked for after the password, and the recovery codes that stand in. */
export class TwoStep {
  constructor(private readonly dependencies: Dependencies) {}

  async status(memberId: MemberId): Promise<{ isOn: boolean; recoveryCodesLeft: number }> {
    const { redis, keys } = this.dependencies.store;
    const [exists, recoveryCodesLeft] = await Promise.all([
      redis.exists(keys.secondFactor(memberId)),
      redis.scard(keys.recoveryCodes(memberId)),
    ]);
    return { isOn: exists === 1, recoveryCodesLeft };
  }

  /** Returns a ticket. Nothing changes until a code shows that the app has the secret. */
  async beginSetup(memberId: MemberId, password: Confirmation): Promise<string> {
    await this.dependencies.confirmPassword(memberId, password);
    return this.dependencies.tickets.issue('authenticator', memberId, SETUP_MS, await randomBase32(20));
  }

  async setup(memberId: MemberId, token: string): Promise<{ secret: string; uri: string }> {
    const { accounts, network } = this.dependencies;
    const [{ value: secret }, account, { name }, { TOTP }] = await Promise.all([
      this.setupTicket(memberId, token),
      accounts.own(memberId),
      network.settings(),
      import('otpauth'),
    ]);
    // A colon would end the issuer's name, and a long one would not fit a QR code.
    const issuer = [...name.replaceAll(':', ' ')].slice(0, 30).join('');
    return {
      secret,
      uri: new TOTP({ secret, issuer, label: account?.username ?? account?.email }).toString(),
    };
  }

  /** Returns the recovery codes, which cannot be read again. */
  async finishSetup(memberId: MemberId, token: string, code: string): Promise<string[]> {
    const { store, tickets, securityMail } = this.dependencies;
    const ticket = await this.setupTicket(memberId, token);
    const lastStep = await stepOf(ticket.value, plain(code));
    if (!lastStep) throw new Refusal({ code: 'wrong-code' }, 'code');
    if (!(await tickets.spend(ticket))) throw new Refusal({ code: 'took-too-long' });
    const codes = await this.replaceRecoveryCodes(memberId);
    await store.redis.hset(store.keys.secondFactor(memberId), { secret: ticket.value, lastStep });
    await securityMail.notice(memberId, 'authenticatorOn');
    return codes;
  }

  async renewRecoveryCodes(memberId: MemberId, password: Confirmation): Promise<string[]> {
    await this.dependencies.confirmPassword(memberId, password);
    if (!(await this.status(memberId)).isOn) throw new Refusal({ code: 'authenticator-off' });
    const codes = await this.replaceRecoveryCodes(memberId);
    await this.dependencies.securityMail.notice(memberId, 'recoveryCodes');
    return codes;
  }

  async turnOff(memberId: MemberId, password: Confirmation): Promise<void> {
    await this.dependencies.confirmPassword(memberId, password);
    if (await this.clear(memberId)) await this.dependencies.securityMail.notice(memberId, 'authenticatorOff');
  }

  /** With no check of who asks. Says whether it was on. */
  async clear(memberId: MemberId): Promise<boolean> {
    const { redis, keys } = this.dependencies.store;
    return (await redis.del(keys.secondFactor(memberId), keys.recoveryCodes(memberId))) > 0;
  }

  /** For a member whose password was right: a ticket to the second step, or nothing if they have none. */
  async beginLogin(memberId: MemberId): Promise<string | undefined> {
    const { isOn } = await this.status(memberId);
    return isOn ? this.dependencies.tickets.issue('second-step', memberId, SECOND_STEP_MS) : undefined;
  }

  async whoIsLoggingIn(token: string): Promise<MemberId | undefined> {
    return (await this.dependencies.tickets.peek('second-step', token))?.memberId;
  }

  async finishLogin(token: string, code: string): Promise<MemberId> {
    const { tickets } = this.dependencies;
    const ticket = await tickets.peek('second-step', token);
    if (!ticket) throw new Refusal({ code: 'took-too-long' });
    if (!(await this.use(ticket.memberId, plain(code)))) throw new Refusal({ code: 'wrong-code' }, 'code');
    if (!(await tickets.spend(ticket))) throw new Refusal({ code: 'took-too-long' });
    return ticket.memberId;
  }

  private async use(memberId: MemberId, code: string): Promise<boolean> {
    const { store, securityMail } = this.dependencies;
    const { redis, keys } = store;
    const secret = await redis.hget(keys.secondFactor(memberId), 'secret');
    const step = secret && (await stepOf(secret, code));
    if (step) return store.run(useCodeScript, { keys: [keys.secondFactor(memberId)], args: [step] });
    if (!(await redis.srem(keys.recoveryCodes(memberId), digestOf(code)))) return false;
    await securityMail.notice(memberId, 'recoveryCodeUsed');
    return true;
  }

  private async setupTicket(memberId: MemberId, token: string) {
    const ticket = await this.dependencies.tickets.peek('authenticator', token);
    if (ticket?.memberId !== memberId) throw new Refusal({ code: 'took-too-long' });
    return ticket;
  }

  private async replaceRecoveryCodes(memberId: MemberId): Promise<string[]> {
    const { store } = this.dependencies;
    const key = store.keys.recoveryCodes(memberId);
    const codes = await Promise.all(
      Array.from({ length: RECOVERY_CODES }, () => randomBase32(RECOVERY_CODE_BYTES)),
    );
    await store.atomically((multi) => multi.del(key).sadd(key, codes.map(digestOf)));
    return codes.map((code) => code.toLowerCase().replace(/(.{4})(?=.)/g, '$1-'));
  }
}
