import { isIP } from 'node:net';
import { z } from 'zod';
import type { HttpsOptions } from '../platform/https/options.ts';
import { SetupError } from '../platform/setup-error.ts';
import { certificatesSetting } from './certificates.ts';
import { type Environment, setting } from './setting.ts';
import { baseUrl } from './urls.ts';

const LETS_ENCRYPT = 'https://acme-v02.api.letsencrypt.org/directory';
const DOMAIN_RULE = 'must be one name with no path, such as family.example.org';
const LABEL = /^(?!-)[a-z\d-]{1,63}(?<!-)$/;

/**
 * Takes a name as people type or paste it, and gives it as DNS spells it.
 * Where the cause is known, it throws a SetupError that reads on from "DOMAIN".
 */
export function readDomain(text: string): string | undefined {
  const address = `https://${text.trim().replace(/^https?:\/\//i, '')}`;
  if (!URL.canParse(address)) return undefined;
  const url = new URL(address);
  if (url.port) throw new SetupError('must have no port: set HTTPS_PORT for that');
  if (url.href !== `${url.origin}/`) return undefined;
  const name = url.hostname.replace(/\.$/, '');
  if (isIP(name)) throw new SetupError('must be a name, such as family.example.org, and not an IP address');
  const labels = name.split('.');
  return labels.length > 1 && labels.every((label) => LABEL.test(label)) ? name : undefined;
}

const port = setting('must be a whole number from 1 to 65535', (text) =>
  /^[1-9]\d*$/.test(text) && Number(text) <= 65535 ? Number(text) : undefined,
);

export const onlineSettings = z.object({
  // It is read only where it counts: beside a proxy, it may be that proxy's own variable.
  DOMAIN: z.string().optional(),
  HTTP_PORT: port.default(80),
  HTTPS_PORT: port.default(443),
  ACME_URL: setting(
    'must be the address of an ACME directory, such as https://ca.example.org/directory',
    (text) => baseUrl(text)?.href,
  ).default(LETS_ENCRYPT),
  ACME_ROOT: certificatesSetting.optional(),
  LAN: z.stringbool('must be on or off').default(false),
});

type Settings = z.output<typeof onlineSettings>;

export interface Online {
  /** Serve https, through Caddy. */
  https?: HttpsOptions;
  /** Serve the home network. */
  lan?: boolean;
}

interface Reach extends Online {
  host: string;
  publicUrl?: string;
  trustProxy: boolean | number | string;
  guardFirstAccount?: boolean;
  warnings?: string[];
}

function domainOf(typed: string): string {
  const { data, error } = setting(DOMAIN_RULE, readDomain).safeParse(typed);
  if (error) throw new SetupError(`DOMAIN ${error.issues[0]?.message}.`);
  return data;
}

function httpsOf(domain: string, settings: Settings, host?: string, publicUrl?: string): HttpsOptions {
  const { HTTP_PORT: httpPort, HTTPS_PORT: httpsPort, ACME_URL: acmeUrl, ACME_ROOT: acmeRoot } = settings;
  if (httpPort === httpsPort) throw new SetupError('HTTP_PORT and HTTPS_PORT must differ.');
  const isOfDomain = publicUrl?.replace(/:\d+$/, '') === `https://${domain}`;
  const { origin } = new URL(publicUrl && isOfDomain ? publicUrl : `https://${domain}:${httpsPort}`);
  return { domain, origin, host, httpPort, httpsPort, acmeUrl, acmeRoot };
}

/** Adds to `config` what follows from DOMAIN and LAN. */
export function withOnline<Config extends Reach>(
  config: Config,
  settings: Settings,
  typed: Environment,
): Config {
  const warned = (...more: (string | false | undefined)[]) => [
    ...(config.warnings ?? []),
    ...more.filter((warning) => typeof warning === 'string'),
  ];
  const lan = settings.LAN ? { lan: true, guardFirstAccount: true } : {};
  if (!settings.DOMAIN) return { ...config, ...lan };
  if (config.trustProxy) {
    const ignored =
      'DOMAIN is ignored, because TRUST_PROXY says that there is a proxy already. Remove one of them.';
    return { ...config, ...lan, warnings: warned(ignored) };
  }
  const https = httpsOf(domainOf(settings.DOMAIN), settings, typed.HOST && config.host, config.publicUrl);
  return {
    ...config,
    https,
    publicUrl: https.origin,
    guardFirstAccount: true,
    warnings: warned(
      settings.LAN && 'LAN is ignored, because DOMAIN is set. Remove one of them.',
      (config.publicUrl ?? https.origin) !== https.origin &&
        `PUBLIC_URL is ignored, because DOMAIN makes the address ${https.origin}. Remove one of them.`,
    ),
  };
}
