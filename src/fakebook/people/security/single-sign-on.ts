import { type Challenge, type Claims, OidcClient, OidcFailure, plainIssuer } from '../../../platform/oidc.ts';
import { MINUTE } from '../../../platform/time/units.ts';
import { Forbidden, NotFound, Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { idByIdentity, identityOf, setIdentity } from '../accounts/identities.ts';
import { newcomerFrom } from '../accounts/newcomer.ts';
import type { Confirmation, Dependencies } from './dependencies.ts';
import { NOBODY } from './tickets.ts';

export const PROVIDER_VISIT_MS = 15 * MINUTE;
const CLOCK_SKEW_MS = MINUTE;

export interface Provider {
  name: string;
  issuer: string;
  admitsAll: boolean;
}

/** A member, in one of their browsers. */
interface Asker {
  memberId: MemberId;
  sessionId: string;
}

/** Where the provider sends the browser, and the page that it then goes on to. */
interface WayBack {
  redirectUri: string;
  next: string;
}

type Errand = { purpose: 'login'; invitation?: string } | ({ purpose: 'link' | 'confirm' } & Asker);

/** What is remembered while a browser is at the provider. */
type Visit = Errand & { challenge: Challenge; next: string; startedAt: number };

/** The browser goes to `url`, and must keep `ticket`: only the one that began a visit can finish it. */
export interface Departure {
  url: string;
  ticket: string;
}

interface Arrival {
  purpose: Errand['purpose'];
  memberId: MemberId;
  next: string;
  provenAt: number;
}

/** Logging in through an OpenID Connect provider. An account is found by issuer and subject, never by address. */
export class SingleSignOn {
  private readonly setUp?: Provider & { client: OidcClient };

  constructor(private readonly dependencies: Dependencies) {
    const { oidc } = dependencies;
    this.setUp = oidc && {
      name: oidc.name ?? new URL(oidc.issuer).hostname,
      issuer: plainIssuer(oidc.issuer),
      admitsAll: oidc.admitsAll ?? false,
      client: new OidcClient(oidc),
    };
  }

  /** Undefined on a network that has none. */
  get provider(): Provider | undefined {
    return this.setUp;
  }

  beginLogin(wayBack: WayBack, invitation?: string): Promise<Departure> {
    return this.begin({ purpose: 'login', invitation }, wayBack);
  }

  async beginLinking(asker: Asker, password: Confirmation, wayBack: WayBack): Promise<Departure> {
    await this.dependencies.confirmPassword(asker.memberId, password);
    return this.begin({ purpose: 'link', ...asker }, wayBack);
  }

  /** For a member with no password, this stands in for typing it. */
  beginConfirming(asker: Asker, wayBack: WayBack): Promise<Departure> {
    return this.begin({ purpose: 'confirm', ...asker }, wayBack);
  }

  /** After a login, the caller still owes the second step and `accounts.admit`. */
  async finish(token: string, answer: URLSearchParams, sessionId?: string): Promise<Arrival> {
    const { issuer } = this.required();
    const visit = await this.redeem(token, answer, sessionId);
    const claims = await this.ask((client) => client.finish(visit.challenge, answer));
    const identity = identityOf(issuer, claims.subject);
    const arrival = { purpose: visit.purpose, next: visit.next, provenAt: claims.provenAt };
    if (visit.purpose === 'login')
      return { ...arrival, memberId: await this.findOrJoin(identity, claims, visit.invitation) };
    if (visit.purpose === 'link') await this.link(visit.memberId, identity);
    else await this.confirm(visit, identity, claims);
    return { ...arrival, memberId: visit.memberId };
  }

  async unlink(memberId: MemberId, password: Confirmation): Promise<void> {
    const { store, securityMail, confirmPassword } = this.dependencies;
    await confirmPassword(memberId, password);
    const outcome = await setIdentity(store, memberId, '');
    if (outcome === 'last') throw new Refusal({ code: 'sso-only-way-in' });
    if (outcome === 'changed') await securityMail.notice(memberId, 'providerUnlinked');
  }

  /** For `doctor`: whether the provider answers, and who is shut out because theirs is no longer the one. */
  async problems(): Promise<string[]> {
    const { redis, keys } = this.dependencies.store;
    const unanswered = await this.setUp?.client.discover().then(
      () => undefined,
      ({ message }: Error) => `The provider in OIDC_ISSUER cannot be used: ${message}.`,
    );
    const shutOut = Object.entries(await redis.hgetall(keys.identities)).map(async ([identity, id]) => {
      const [issuer] = identity.split(' ');
      if (issuer === this.setUp?.issuer) return undefined;
      if (await redis.hexists(keys.account(Number(id)), 'passwordHash')) return undefined;
      if (await redis.exists(keys.passkeys(Number(id)))) return undefined;
      return `Member ${id} can log in only through ${issuer}, which is not OIDC_ISSUER. Give them a reset link.`;
    });
    return [unanswered, ...(await Promise.all(shutOut))].filter((problem) => problem !== undefined);
  }

  private async begin(errand: Errand, { redirectUri, next }: WayBack): Promise<Departure> {
    const { url, challenge } = await this.ask((client) =>
      client.begin(redirectUri, errand.purpose !== 'login'),
    );
    const visit: Visit = { ...errand, challenge, next, startedAt: Date.now() };
    const owner = errand.purpose === 'login' ? NOBODY : errand.memberId;
    const { tickets } = this.dependencies;
    return {
      url,
      ticket: await tickets.issue('provider-visit', owner, PROVIDER_VISIT_MS, JSON.stringify(visit)),
    };
  }

  /** An answer to some other visit leaves this one open. */
  private async redeem(token: string, answer: URLSearchParams, sessionId?: string): Promise<Visit> {
    const { tickets } = this.dependencies;
    const ticket = await tickets.peek('provider-visit', token);
    const visit = ticket && (JSON.parse(ticket.value) as Visit);
    const isOurs =
      visit?.challenge.state === answer.get('state') &&
      (visit.purpose === 'login' || visit.sessionId === sessionId);
    if (!ticket || !isOurs || !(await tickets.spend(ticket))) throw new Refusal({ code: 'sso-stale' });
    return visit;
  }

  private async findOrJoin(identity: string, claims: Claims, invitation?: string): Promise<MemberId> {
    const { store, accounts } = this.dependencies;
    const { admitsAll } = this.required();
    return (
      (await idByIdentity(store, identity)) ??
      accounts.signUps.withIdentity(newcomerFrom(identity, claims), { invitation, admitsAll })
    );
  }

  private async link(memberId: MemberId, identity: string): Promise<void> {
    const { store, securityMail } = this.dependencies;
    const outcome = await setIdentity(store, memberId, identity);
    if (outcome === 'taken') throw new Refusal({ code: 'sso-taken', provider: this.required().name });
    if (outcome === 'changed') await securityMail.notice(memberId, 'providerLinked');
  }

  /** Whoever holds the browser can take `prompt=login` out of the address, so the time of the login is checked. */
  private async confirm(visit: Visit & Asker, identity: string, { provenAt }: Claims): Promise<void> {
    const { store, sessions } = this.dependencies;
    const provider = this.required().name;
    if ((await idByIdentity(store, identity)) !== visit.memberId)
      throw new Forbidden({ code: 'sso-other-account', provider });
    if (provenAt < visit.startedAt - CLOCK_SKEW_MS) throw new Forbidden({ code: 'sso-not-fresh', provider });
    await sessions.confirm(visit.sessionId);
  }

  /** The member is told what they can do about a failure, and the log has its cause. */
  private async ask<Answer>(question: (client: OidcClient) => Promise<Answer>): Promise<Answer> {
    const { client, name: provider } = this.required();
    try {
      return await question(client);
    } catch (error) {
      if (!(error instanceof OidcFailure)) throw error;
      this.dependencies.log.warn({ reason: error.message }, 'single sign-on failed');
      const code = ({ down: 'sso-down', declined: 'sso-declined', failed: 'sso-failed' } as const)[
        error.kind
      ];
      throw new Refusal({ code, provider });
    }
  }

  private required() {
    if (!this.setUp) throw new NotFound();
    return this.setUp;
  }
}
