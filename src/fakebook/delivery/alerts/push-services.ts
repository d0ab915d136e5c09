import { ECDH } from 'node:crypto';
import { Refusal } from '../../model/errors.ts';

const LONGEST_ENDPOINT = 2000;

/** Those of Chrome and its kin, Chromium's other builds, Firefox, Safari and Edge. */
const KNOWN_HOSTS = [
  /^fcm\.googleapis\.com$/,
  /^jmt17\.google\.com$/,
  /^updates\.push\.services\.mozilla\.com$/,
  /^[a-z\d-]+\.push\.apple\.com$/,
  /^[a-z\d-]+\.notify\.windows\.com$/,
];

export interface Subscription {
  endpoint: string;
  p256dh: string;
  auth: string;
}

/** The server posts to an address that a member gave it, so that must not be just any address. */
export function isPushService(endpoint: string, otherOrigins: string[] = []): boolean {
  if (endpoint.length > LONGEST_ENDPOINT || !URL.canParse(endpoint)) return false;
  const { protocol, host, origin, username, password } = new URL(endpoint);
  if (username || password) return false;
  const wildcard = origin.replace(/\/\/[a-z\d-]+\./, '//*.');
  return (
    otherOrigins.includes(origin) ||
    otherOrigins.includes(wildcard) ||
    (protocol === 'https:' && KNOWN_HOSTS.some((known) => known.test(host)))
  );
}

function isPublicKey(key: string): boolean {
  try {
    return /^[\w-]{87}=?$/.test(key) && Boolean(ECDH.convertKey(key, 'prime256v1', 'base64url'));
  } catch {
    return false;
  }
}

export function checkSubscription(
  { endpoint, p256dh, auth }: Subscription,
  otherOrigins?: string[],
): Subscription {
  if (!isPushService(endpoint, otherOrigins)) {
    const host = URL.canParse(endpoint) ? new URL(endpoint).host.slice(0, 100) : '';
    throw new Refusal({ code: 'push-unknown-service', host }, 'endpoint');
  }
  if (!isPublicKey(p256dh) || !/^[\w-]{22}(==)?$/.test(auth)) throw new Refusal({ code: 'push-bad-keys' });
  return { endpoint: new URL(endpoint).href, p256dh: p256dh.replace(/=/g, ''), auth: auth.replace(/=/g, '') };
}
