import { MAIL_JOB, type Mailer } from '../../../platform/mail/mailer.ts';
import { DAY, HOUR } from '../../../platform/time/units.ts';
import { digestOf } from '../../../platform/tokens.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import type { Task } from '../../storage/tasks.ts';
import type { Tickets } from './tickets.ts';

export type Change =
  | 'email'
  | 'password'
  | 'passkeyAdded'
  | 'passkeyRemoved'
  | 'providerLinked'
  | 'providerUnlinked'
  | 'authenticatorOn'
  | 'authenticatorOff'
  | 'recoveryCodes'
  | 'recoveryCodeUsed'
  | 'tokenMade';

export const resetPath = (token: string): string => `/reset/password?ticket=${token}`;

/** The mail about a member's account. Jobs are kept when they fail, so each token is made inside its job. */
export class SecurityMail {
  readonly isOn: boolean;
  private readonly resetTask: Task<{ memberId: MemberId }>;
  private readonly confirmTask: Task<{ ticketId: string }>;
  private readonly noticeTask: Task<{ ticketId: string; change: Change }>;

  constructor(
    private readonly core: Core,
    private readonly tickets: Tickets,
    private readonly mailer: Mailer,
  ) {
    this.isOn = mailer.isOn;

    this.resetTask = core.tasks.define('mail-reset', async ({ memberId }) => {
      const to = await this.addressOf(memberId);
      if (to) await this.send(to, 'reset', resetPath(await tickets.issue('reset', memberId, HOUR)));
    });

    this.confirmTask = core.tasks.define('mail-confirm-email', async ({ ticketId }) => {
      const wanted = await tickets.byId('email-wanted', ticketId);
      if (!wanted) return;
      const token = await tickets.issue('email', wanted.memberId, DAY, wanted.value);
      await this.send(wanted.value, 'confirm-email', `/email/confirm?ticket=${token}`);
    });

    this.noticeTask = core.tasks.define('mail-notice', async ({ ticketId, change }) => {
      const notice = await tickets.byId('notice', ticketId);
      if (!notice) return;
      await this.send(notice.value, 'notice', '/settings/security', { change });
      await tickets.spend(notice);
    });
  }

  reset(memberId: MemberId): Promise<void> {
    return this.resetTask.enqueue({ memberId }, MAIL_JOB);
  }

  async confirmEmail(memberId: MemberId, email: string): Promise<void> {
    const ticketId = digestOf(await this.tickets.issue('email-wanted', memberId, DAY, email));
    await this.confirmTask.enqueue({ ticketId }, MAIL_JOB);
  }

  /** Tells a member of a change, at `address` or else at the one that they have now. */
  async notice(memberId: MemberId, change: Change, address?: string): Promise<void> {
    const to = this.isOn && (address ?? (await this.addressOf(memberId)));
    if (!to) return;
    const ticketId = digestOf(await this.tickets.issue('notice', memberId, 7 * DAY, to));
    await this.noticeTask.enqueue({ ticketId, change }, MAIL_JOB);
  }

  private addressOf(memberId: MemberId): Promise<string | null> {
    const { redis, keys } = this.core.store;
    return redis.hget(keys.account(memberId), 'email');
  }

  private async send(to: string, view: string, path: string, data: object = {}): Promise<void> {
    const { name: networkName } = await this.core.network.settings();
    await this.mailer.send({ to, view, data: { networkName, link: this.mailer.link(path), ...data } });
  }
}
