import type { Environment } from '../../config/setting.ts';

export const PLACES = ['computer', 'home', 'internet'] as const;

export type Where = (typeof PLACES)[number];

/** From where the network can be reached. Only the internet has a domain. */
export interface Place {
  where: Where;
  domain?: string;
}

const isOn = (value?: string): boolean => Boolean(value) && !/^(off|false|no|0)$/i.test(value ?? '');
const isLoopback = (host = 'localhost'): boolean => /^(127\.|::1$|localhost$|$)/.test(host);

export function placeOf({ DOMAIN, PUBLIC_URL, TRUST_PROXY, LAN, HOST }: Environment): Place {
  if (DOMAIN && !isOn(TRUST_PROXY)) return { where: 'internet', domain: DOMAIN };
  if (PUBLIC_URL?.startsWith('https://') && URL.canParse(PUBLIC_URL))
    return { where: 'internet', domain: new URL(PUBLIC_URL).hostname };
  return { where: isOn(LAN) || !isLoopback(HOST) ? 'home' : 'computer' };
}

/** What to set, and what to undo, to get from the `current` settings to `place`. */
export function settingsFor({ where, domain }: Place, current: Environment): Environment {
  const before = placeOf(current);
  if (where === before.where && domain === before.domain) return where === 'home' ? { LAN: 'on' } : {};
  if (where === 'internet' && isOn(current.TRUST_PROXY))
    return { PUBLIC_URL: `https://${domain}`, DOMAIN: undefined, LAN: undefined };
  if (where === before.where) return { DOMAIN: domain, PUBLIC_URL: undefined };
  return {
    DOMAIN: domain,
    LAN: where === 'home' ? 'on' : undefined,
    PUBLIC_URL: undefined,
    TRUST_PROXY: undefined,
    // It stays if it lets in just those who should now come in.
    HOST: isLoopback(current.HOST) === (where === 'computer') ? current.HOST : undefined,
  };
}
