import type { ClientAuth, Configuration } from 'openid-client';
import { MINUTE } from './time/units.ts';
import { newToken } from './tokens.ts';

const TIMEOUT_SECONDS = 8;
const DISCOVERY_KEPT_MS = 10 * MINUTE;
/** Any `max_age` makes a provider say when its user logged in. This one is too long to make them log in again. */
const TEN_YEARS_SECONDS = 315_360_000;

export interface OidcClientOptions {
  issuer: string;
  clientId: string;
  /** Left out for a public client. */
  clientSecret?: string;
}

/** What ties a provider's answer to the request for it. */
export interface Challenge {
  redirectUri: string;
  state: string;
  nonce: string;
  verifier: string;
}

/** Who the provider says logged in. A claim that it left out is empty. */
export interface Claims {
  subject: string;
  /** When they last proved who they are to the provider, or 0 if it does not say. */
  provenAt: number;
  email: string;
  isEmailVerified: boolean;
  givenName: string;
  familyName: string;
  fullName: string;
  username: string;
}

/** The message is for the log, and holds no token. */
export class OidcFailure extends Error {
  constructor(
    readonly kind: 'down' | 'declined' | 'failed',
    message: string,
  ) {
    super(message);
  }
}

const library = () => import('openid-client');
const textOf = (claim: unknown): string => (typeof claim === 'string' ? claim.trim() : '');

/** Providers differ on a slash at the end, and people mistype it. */
export const plainIssuer = (issuer: string): string => new URL(issuer).href.replace(/\/+$/, '');

export const isLoopback = ({ hostname }: URL): boolean =>
  /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);

/** The library's own also escapes dashes and dots, which older Pocket IDs do not decode. Both are valid. */
const basicAuth =
  (secret: string): ClientAuth =>
  (_server, { client_id }, _body, headers) =>
    headers.set('authorization', `Basic ${btoa([client_id, secret].map(encodeURIComponent).join(':'))}`);

function failureOf(error: unknown): OidcFailure {
  const { message, cause, code, error: reason } = error as Error & { code?: string; error?: string };
  const status = cause instanceof Response ? cause.status : 0;
  // A wrong client secret is answered with a list of challenges.
  const challenge = Array.isArray(cause)
    ? String(cause[0]?.parameters?.error ?? 'invalid_client')
    : undefined;
  const detail = reason ?? challenge ?? (cause instanceof Error ? cause.message : status);
  const isDown = message === 'fetch failed' || code === 'OAUTH_TIMEOUT' || status >= 500;
  const kind = reason === 'access_denied' ? 'declined' : 'failed';
  return new OidcFailure(isDown ? 'down' : kind, detail ? `${message}: ${detail}` : message);
}

/** The code flow of OpenID Connect, with one provider. Nothing is loaded or fetched until it is used. */
export class OidcClient {
  private discovered?: { configuration: Configuration; at: number };

  constructor(private readonly options: OidcClientOptions) {}

  /** Where to send the browser. It asks the provider first, so that nobody is sent to one that is down. */
  async begin(redirectUri: string, mustLogIn: boolean): Promise<{ url: string; challenge: Challenge }> {
    const [client, configuration] = await Promise.all([library(), this.discover()]);
    const verifier = client.randomPKCECodeVerifier();
    const challenge = { redirectUri, state: newToken(), nonce: newToken(), verifier };
    // Google gives `auth_time` only when it is asked for by name.
    const afresh = { prompt: 'login', max_age: '0', claims: '{"id_token":{"auth_time":{"essential":true}}}' };
    const url = client.buildAuthorizationUrl(configuration, {
      redirect_uri: redirectUri,
      scope: 'openid profile email',
      state: challenge.state,
      nonce: challenge.nonce,
      code_challenge: await client.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
      ...(mustLogIn ? afresh : { max_age: String(TEN_YEARS_SECONDS) }),
    });
    return { url: url.href, challenge };
  }

  /** `answer` is the query that the browser came back with. */
  async finish(challenge: Challenge, answer: URLSearchParams): Promise<Claims> {
    const isKept = this.discovered && Date.now() - this.discovered.at < DISCOVERY_KEPT_MS;
    const configuration = (isKept && this.discovered?.configuration) || (await this.discover());
    return this.exchange(configuration, challenge, answer).catch((error: unknown) => {
      throw failureOf(error);
    });
  }

  async discover(): Promise<Configuration> {
    const configuration = await this.configure().catch((error: unknown) => {
      throw new OidcFailure('down', failureOf(error).message);
    });
    this.discovered = { configuration, at: Date.now() };
    return configuration;
  }

  private async configure(): Promise<Configuration> {
    const client = await library();
    const { clientId, clientSecret } = this.options;
    const issuer = plainIssuer(this.options.issuer);
    const authenticate: ClientAuth = (server, ...request) => {
      if (!clientSecret) return client.None()(server, ...request);
      const takesBasic =
        server.token_endpoint_auth_methods_supported?.includes('client_secret_basic') ?? true;
      return (takesBasic ? basicAuth : client.ClientSecretPost)(clientSecret)(server, ...request);
    };
    // Given the document's own address, the library leaves the issuer for us to compare.
    const document = new URL(`${issuer}/.well-known/openid-configuration`);
    const configuration = await client.discovery(document, clientId, undefined, authenticate, {
      timeout: TIMEOUT_SECONDS,
      execute: document.protocol === 'http:' && isLoopback(document) ? [client.allowInsecureRequests] : [],
    });
    const named = configuration.serverMetadata().issuer;
    if (plainIssuer(named) !== issuer) throw new Error(`it says that its issuer is ${named}`);
    return configuration;
  }

  private async exchange(configuration: Configuration, challenge: Challenge, answer: URLSearchParams) {
    const client = await library();
    const tokens = await client.authorizationCodeGrant(
      configuration,
      new URL(`${challenge.redirectUri}?${answer}`),
      {
        pkceCodeVerifier: challenge.verifier,
        expectedState: challenge.state,
        expectedNonce: challenge.nonce,
      },
    );
    const token = tokens.claims();
    if (!token) throw new Error('there is no ID token');
    const isWhole = token.email_verified !== undefined && token.email && (token.given_name || token.name);
    const info: Record<string, unknown> =
      !isWhole && configuration.serverMetadata().userinfo_endpoint
        ? await client.fetchUserInfo(configuration, tokens.access_token, token.sub)
        : {};
    const profile = { ...token, ...info };
    // An address and the word that it is verified must come from the same place.
    const { email, email_verified } = info.email ? info : token;
    return {
      subject: token.sub,
      provenAt: Math.min((token.auth_time ?? 0) * 1000, Date.now()),
      email: textOf(email),
      isEmailVerified: email_verified === true || email_verified === 'true',
      givenName: textOf(profile.given_name),
      familyName: textOf(profile.family_name),
      fullName: textOf(profile.name),
      username: textOf(profile.preferred_username),
    };
  }
}
