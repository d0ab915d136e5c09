import { z } from 'zod';
import type { OidcOptions } from '../fakebook/people/accounts/identities.ts';
import { isLoopback } from '../platform/oidc.ts';
import { SetupError } from '../platform/setup-error.ts';
import { setting } from './setting.ts';
import { baseUrl } from './urls.ts';

function readIssuer(text: string): string | undefined {
  const url = baseUrl(text);
  if (url?.protocol === 'http:' && !isLoopback(url))
    throw new SetupError('must start with https://, unless the provider is on localhost');
  return url?.href.replace(/\/\.well-known\/openid-configuration\/?$/, '');
}

export const oidcSettings = z.object({
  OIDC_ISSUER: setting(
    'must be the address of a provider, such as https://auth.example.org',
    readIssuer,
  ).optional(),
  OIDC_CLIENT_ID: z.string().optional(),
  OIDC_CLIENT_SECRET: z.string().optional(),
  OIDC_NAME: z.string().optional(),
  OIDC_ADMIT_ALL: z.stringbool('must be on or off').default(false),
});

export function oidcOf(settings: z.output<typeof oidcSettings>): OidcOptions | undefined {
  const { OIDC_ISSUER: issuer, OIDC_CLIENT_ID: clientId, OIDC_CLIENT_SECRET: clientSecret } = settings;
  if (!issuer && !clientId && !clientSecret) return undefined;
  if (!issuer || !clientId) throw new SetupError('Single sign-on needs both OIDC_ISSUER and OIDC_CLIENT_ID.');
  return { issuer, clientId, clientSecret, name: settings.OIDC_NAME, admitsAll: settings.OIDC_ADMIT_ALL };
}
