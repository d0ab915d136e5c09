import { DAY } from '../../../platform/time/units.ts';
import { checkEmail } from '../../model/account.ts';
import { Forbidden, NotFound, Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { setIdentity } from '../accounts/identities.ts';
import { checkNewPassword } from '../accounts/passwords.ts';
import { replacePassword } from './credentials.ts';
import type { Dependencies } from './dependencies.ts';
import type { Passkey, Passkeys } from './passkeys.ts';
import { resetPath } from './security-mail.ts';
import { NOBODY, type Ticket } from './tickets.ts';
import type { TwoStep } from './two-step.ts';

/** What an account has besides its password. Any of it may be an intruder's. */
export interface OtherFactors {
  passkeys: Passkey[];
  hasTwoStep: boolean;
  /** To an account at a provider. */
  isLinked: boolean;
}

/** Forgotten passwords. A reset logs no one in, so a second factor is still asked for afterwards. */
export class Resets {
  constructor(
    private readonly dependencies: Dependencies,
    private readonly passkeys: Passkeys,
    private readonly twoStep: TwoStep,
  ) {}

  /** An unknown address queues a job too, so that it takes as long as a member's. */
  async request(email: string): Promise<void> {
    const { accounts, securityMail } = this.dependencies;
    if (!securityMail.isOn) throw new Refusal({ code: 'no-mail' });
    checkEmail(email);
    await securityMail.reset((await accounts.idByEmail(email)) ?? NOBODY);
  }

  /**
   * A path to hand over, good for a day. The caller checks who is asking. The shell can always make one; an admin
   * only where mail cannot reach the member, since it opens the member's account.
   */
  async makeLink(memberId: MemberId, adminId?: MemberId): Promise<string> {
    const { accounts, securityMail, tickets } = this.dependencies;
    const account = await accounts.own(memberId);
    if (!account) throw new NotFound();
    if (adminId && securityMail.isOn && account.email) throw new Forbidden({ code: 'reset-by-mail' });
    const maker = adminId ? `${adminId} ${await tickets.stampOf(adminId)}` : '';
    return resetPath(await tickets.issue('reset', memberId, DAY, maker));
  }

  async isLive(token: string): Promise<boolean> {
    return (await this.liveTicket(token)) !== undefined;
  }

  /** Undefined for a dead link. */
  async otherFactors(token: string): Promise<OtherFactors | undefined> {
    const ticket = await this.liveTicket(token);
    if (!ticket) return undefined;
    const [passkeys, { isOn }] = await Promise.all([
      this.passkeys.list(ticket.memberId),
      this.twoStep.status(ticket.memberId),
    ]);
    const account = await this.dependencies.accounts.own(ticket.memberId);
    return { passkeys, hasTwoStep: isOn, isLinked: Boolean(account?.issuer) };
  }

  /** Removes every passkey that is not kept by name, and so any that was added after the member looked. */
  async complete(
    token: string,
    password: string,
    keptPasskeyIds: string[] = [],
    keepsLink = false,
  ): Promise<MemberId> {
    // First, so that a refused password does not use the link up.
    checkNewPassword(password);
    const ticket = await this.liveTicket(token);
    if (!ticket || !(await this.dependencies.tickets.spend(ticket))) throw new Refusal({ code: 'dead-link' });
    await replacePassword(this.dependencies, ticket.memberId, password, {
      closeOtherWaysIn: async () => {
        await this.passkeys.removeAllBut(ticket.memberId, keptPasskeyIds);
        if (!keepsLink) await setIdentity(this.dependencies.store, ticket.memberId, '');
      },
    });
    return ticket.memberId;
  }

  /** An admin's link dies when they step down or change how they log in: an intruder may have made it. */
  private async liveTicket(token: string): Promise<Ticket | undefined> {
    const { store, tickets } = this.dependencies;
    const ticket = await tickets.peek('reset', token);
    if (!ticket?.value) return ticket;
    const [maker, stamp] = ticket.value.split(' ');
    const adminId = Number(maker) as MemberId;
    if (!(await store.redis.sismember(store.keys.admins, adminId))) return undefined;
    return !stamp || stamp === (await tickets.stampOf(adminId)) ? ticket : undefined;
  }
}
