import { DAY } from '../../time/units.ts';
import { securityRefusals } from '../../wording/security.ts';
import { checkEmail } from '../accounts/account.ts';
import { checkNewPassword } from '../accounts/passwords.ts';
import { NotFound, Refusal } from '../errors.ts';
import type { MemberId } from '../ids.ts';
import { replacePassword } from './credentials.ts';
import { resetPath } from './letters.ts';
import type { Parts } from './parts.ts';
import { NOBODY } from './tickets.ts';

/** Forgotten passwords. A reset logs no one in, so a second factor is still asked for afterwards. */
export class Resets {
  constructor(private readonly parts: Parts) {}

  /** An unknown address queues a job too, so that it takes as long as a member's. */
  async request(email: string): Promise<void> {
    const { accounts, letters } = this.parts;
    if (!letters.isOn) throw new Refusal(securityRefusals.noMail);
    await letters.reset((await accounts.idByEmail(checkEmail(email))) ?? NOBODY);
  }

  /** A path for an admin to hand over, good for a day, and only while its maker is an admin. The caller checks who is asking. */
  async makeLink(memberId: MemberId, adminId?: MemberId): Promise<string> {
    if (!(await this.parts.accounts.own(memberId))) throw new NotFound();
    return resetPath(await this.parts.tickets.issue('reset', memberId, DAY, String(adminId ?? '')));
  }

  async isLive(token: string): Promise<boolean> {
    const { redis, keys } = this.parts.store;
    const ticket = await this.parts.tickets.peek('reset', token);
    return (
      ticket !== undefined && (!ticket.value || (await redis.sismember(keys.admins, ticket.value)) === 1)
    );
  }

  async complete(token: string, password: string): Promise<MemberId> {
    // First, so that a refused password does not use the link up.
    checkNewPassword(password);
    const ticket = (await this.isLive(token)) && (await this.parts.tickets.redeem('reset', token));
    if (!ticket) throw new Refusal(securityRefusals.deadLink);
    await replacePassword(this.parts, ticket.memberId, password);
    return ticket.memberId;
  }
}
