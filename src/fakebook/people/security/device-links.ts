import { MINUTE } from '../../../platform/time/units.ts';
import type { Account } from '../../model/account.ts';
import { Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Confirmation, Dependencies } from './dependencies.ts';
import type { Ticket } from './tickets.ts';

export const DEVICE_LINK_MINUTES = 5;

/** Links by which a member logs in another device of theirs. */
export class DeviceLinks {
  constructor(private readonly dependencies: Dependencies) {}

  /** Returns the path. It takes the password, or whoever found a browser logged in could leave with a login. */
  async make(memberId: MemberId, sessionId: string, password: Confirmation): Promise<string> {
    const { tickets, confirmPassword } = this.dependencies;
    await confirmPassword(memberId, password);
    await tickets.revoke(memberId, (purpose) => purpose === 'device-link');
    const token = await tickets.issue('device-link', memberId, DEVICE_LINK_MINUTES * MINUTE, sessionId);
    return `/login/device?ticket=${token}`;
  }

  /** The account that this link would open. */
  async accountFor(token: string): Promise<Account | undefined> {
    const ticket = await this.liveTicket(token);
    return ticket && this.dependencies.accounts.own(ticket.memberId);
  }

  async use(token: string): Promise<MemberId> {
    const ticket = await this.liveTicket(token);
    if (!ticket || !(await this.dependencies.tickets.spend(ticket))) throw new Refusal({ code: 'dead-link' });
    return ticket.memberId;
  }

  /** A link dies with the session that made it. */
  private async liveTicket(token: string): Promise<Ticket | undefined> {
    const { tickets, sessions } = this.dependencies;
    const ticket = await tickets.peek('device-link', token);
    return ticket && (await sessions.isAlive(ticket.memberId, ticket.value)) ? ticket : undefined;
  }
}
