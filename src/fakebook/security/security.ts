import type { Mailer } from '../../mail/mailer.ts';
import { securityRefusals } from '../../wording/security.ts';
import type { Core } from '../core.ts';
import { Refusal } from '../errors.ts';
import type { MemberId } from '../ids.ts';
import type { Upkeep } from '../upkeep.ts';
import { Credentials } from './credentials.ts';
import { KnownDevices } from './known-devices.ts';
import { Letters } from './letters.ts';
import type { Parts } from './parts.ts';
import { Passkeys } from './passkeys.ts';
import { Resets } from './resets.ts';
import { Throttle } from './throttle.ts';
import { Tickets } from './tickets.ts';
import { TwoStep } from './two-step.ts';
import { securityUpkeep } from './upkeep.ts';

type Needs = Pick<Parts, 'accounts' | 'sessions' | 'passwords'> & { mailer: Mailer };

/** How members prove who they are, and how they get back in when they cannot. */
export class Security {
  readonly credentials: Credentials;
  readonly resets: Resets;
  readonly twoStep: TwoStep;
  readonly passkeys: Passkeys;
  readonly knownDevices: KnownDevices;
  readonly throttle: Throttle;
  readonly upkeep: Upkeep;
  private readonly parts: Parts;

  constructor(core: Core, { mailer, ...needs }: Needs) {
    const { store, network, log } = core;
    const tickets = new Tickets(store);
    this.knownDevices = new KnownDevices(store);
    this.parts = {
      ...needs,
      store,
      network,
      log,
      tickets,
      letters: new Letters(core, tickets, mailer),
      knownDevices: this.knownDevices,
      confirmPassword: (memberId, password) => this.confirmPassword(memberId, password),
    };
    this.credentials = new Credentials(this.parts);
    this.twoStep = new TwoStep(this.parts);
    this.passkeys = new Passkeys(this.parts);
    this.resets = new Resets(this.parts, this.passkeys, this.twoStep);
    this.throttle = new Throttle(store);
    this.upkeep = securityUpkeep(this.parts, this.passkeys, this.twoStep);
  }

  /** Before a change that someone who found a browser logged in must not be able to make. */
  async confirmPassword(memberId: MemberId, password: string): Promise<void> {
    const { store, passwords, log } = this.parts;
    const hash = await store.redis.hget(store.keys.account(memberId), 'passwordHash');
    if (await passwords.matches(password, hash)) return;
    log.warn({ memberId }, 'password check failed');
    throw new Refusal(securityRefusals.wrongPassword, 'password');
  }

  /** For a member who has lost their devices. It checks no one: only the shell calls it. */
  async removeFactors(memberId: MemberId): Promise<void> {
    const { letters } = this.parts;
    if (await this.twoStep.clear(memberId)) await letters.notice(memberId, 'authenticatorOff');
    if (await this.passkeys.clear(memberId)) await letters.notice(memberId, 'passkeyRemoved');
  }
}
