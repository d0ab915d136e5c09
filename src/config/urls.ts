import { SetupError } from '../platform/setup-error.ts';

export const ESCAPE_RULE =
  'must have the signs in its user name and password escaped: write # as %23, / as %2F, ? as %3F and % as %25';

const parse = (text: string): URL | undefined => (URL.canParse(text) ? new URL(text) : undefined);

/** Throws if the scheme is missing, or another one. */
function urlWith(schemes: string[], text: string): URL | undefined {
  const url = parse(text);
  if (url?.hostname && schemes.includes(url.protocol.slice(0, -1))) return url;
  const starts = schemes.map((scheme) => `${scheme}://`);
  if (starts.some((start) => text.toLowerCase().startsWith(start))) return undefined;
  throw new SetupError(`must start with ${starts.join(' or ')}`);
}

/** A `/`, `?` or `#` in a password ends the host early, and leaves the `@` before the true host beyond it. */
function hasSpilledLogin({ pathname, search, hash }: URL): boolean {
  const options = search.split('&').filter((option) => !/^\??\w*(user|pass)\w*=/i.test(option));
  return [pathname, ...options, hash].join().includes('@') || Boolean(search && hash);
}

/** `URL` lets through a stray quote, a list, and a variable that nothing filled in. */
function checkHost(url: URL | undefined): URL | undefined {
  const [sign] = /[$,;"'`(){}]/.exec(url?.hostname ?? '') ?? [];
  if (sign) throw new SetupError(`must name one host, with no ${sign} in it`);
  return url;
}

/** The address of a server, which may hold a login. */
export function serverUrlWith(schemes: string[], text: string): URL | undefined {
  const url = urlWith(schemes, text);
  if (url ? hasSpilledLogin(url) : /\/\/.*[/?#].*@/.test(text)) throw new SetupError(ESCAPE_RULE);
  return checkHost(url);
}

/** An address that others are built on, by adding to its end. */
export function baseUrl(text: string): URL | undefined {
  const url = urlWith(['https', 'http'], text);
  if (url ? url.username || url.password : text.includes('@'))
    throw new SetupError('must not hold a user name or password');
  if (url?.search || url?.hash) throw new SetupError('must not hold a ? or a #');
  return checkHost(url);
}

export function isDecodable(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

/** Where a `%` cannot be an escape, the user name or password is taken as it was typed. */
export function readSmtpUrl(text: string): string | undefined {
  const url = serverUrlWith(['smtp', 'smtps'], text);
  const [, username = '', password = ''] = /\/\/([^:/?#]*)(?::([^/?#]*))?@/.exec(text) ?? [];
  if (url && !isDecodable(username)) url.username = encodeURIComponent(username);
  if (url && !isDecodable(password)) url.password = encodeURIComponent(password);
  return url?.href;
}

export function readOrigin(text: string): string | undefined {
  const url = baseUrl(text);
  return url?.pathname === '/' ? url.origin : undefined;
}

/** Host names with commas between, as https origins. `*.` stands for any one name before the rest. */
export function readPushHosts(text: string): string[] | undefined {
  const hosts = text.split(/[\s,]+/).filter(Boolean);
  const origins = hosts.map((host) => readOrigin(host.includes('://') ? host : `https://${host}`) ?? '');
  const isOrigin = (origin: string) => /^https:\/\/(\*\.[\w-]+\.)?[\w.-]+(:\d+)?$/.test(origin);
  return origins.every(isOrigin) ? origins : undefined;
}
