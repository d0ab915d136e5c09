import type { Mailer } from '../../../platform/mail/mailer.ts';
import { newToken } from '../../../platform/tokens.ts';
import { Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import type { Upkeep } from '../../storage/upkeep.ts';
import { ApiTokens } from './api-tokens.ts';
import { Credentials } from './credentials.ts';
import type { Confirmation, Dependencies } from './dependencies.ts';
import { DeviceLinks } from './device-links.ts';
import { KnownDevices } from './known-devices.ts';
import { Passkeys } from './passkeys.ts';
import { Resets } from './resets.ts';
import { SecurityMail } from './security-mail.ts';
import { SingleSignOn } from './single-sign-on.ts';
import { Throttle } from './throttle.ts';
import { Tickets } from './tickets.ts';
import { TwoStep } from './two-step.ts';
import { securityUpkeep } from './upkeep.ts';

type Needs = Pick<Dependencies, 'accounts' | 'sessions' | 'passwords' | 'oidc'> & { mailer: Mailer };

/** How members prove who they are, and how they get back in when they cannot. */
export class Security {
  readonly credentials: Credentials;
  readonly resets: Resets;
  readonly twoStep: TwoStep;
  readonly passkeys: Passkeys;
  readonly knownDevices: KnownDevices;
  readonly deviceLinks: DeviceLinks;
  readonly tokens: ApiTokens;
  readonly singleSignOn: SingleSignOn;
  readonly throttle: Throttle;
  readonly upkeep: Upkeep;
  private readonly dependencies: Dependencies;

  constructor(core: Core, { mailer, ...needs }: Needs) {
    const { store, facts, network, log } = core;
    const tickets = new Tickets(store);
    this.knownDevices = new KnownDevices(store);
    this.dependencies = {
      ...needs,
      store,
      facts,
      network,
      log,
      tickets,
      securityMail: new SecurityMail(core, tickets, mailer),
      knownDevices: this.knownDevices,
      confirmPassword: (memberId, password) => this.confirmPassword(memberId, password),
    };
    this.credentials = new Credentials(this.dependencies);
    this.twoStep = new TwoStep(this.dependencies);
    this.passkeys = new Passkeys(this.dependencies);
    this.resets = new Resets(this.dependencies, this.passkeys, this.twoStep);
    this.deviceLinks = new DeviceLinks(this.dependencies);
    this.tokens = new ApiTokens(core, this.dependencies.securityMail);
    this.singleSignOn = new SingleSignOn(this.dependencies);
    this.throttle = new Throttle(store);
    this.upkeep = securityUpkeep(this.dependencies, this.passkeys, this.twoStep, this.tokens);
  }

  /** Before a change that someone who found a browser logged in must not be able to make. */
  async confirmPassword(memberId: MemberId, password: Confirmation): Promise<void> {
    const { store, passwords, sessions, log } = this.dependencies;
    const hash = await store.redis.hget(store.keys.account(memberId), 'passwordHash');
    if (typeof password !== 'string') {
      if (!hash && (await sessions.isFresh(memberId, password.sessionId))) return;
      throw new Refusal({ code: 'confirm-first' }, 'password');
    }
    if (await passwords.matches(password, hash)) return;
    log.warn({ memberId }, 'password check failed');
    throw new Refusal({ code: 'wrong-password' }, 'password');
  }

  /** For a member who has lost their devices. It checks no one: only the shell calls it. */
  async removeFactors(memberId: MemberId): Promise<void> {
    const { store, passwords, securityMail } = this.dependencies;
    // One who had only passkeys is left with a password that nobody knows, which a reset link then replaces.
    const account = store.keys.account(memberId);
    if (!(await store.redis.hexists(account, 'identity')))
      await store.redis.hsetnx(account, 'passwordHash', await passwords.hash(newToken()));
    if (await this.twoStep.clear(memberId)) await securityMail.notice(memberId, 'authenticatorOff');
    if (await this.passkeys.clear(memberId)) await securityMail.notice(memberId, 'passkeyRemoved');
  }
}
