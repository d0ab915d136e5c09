import type { Config } from '../../config.ts';

const LOOPBACK = /^(127\.|::1$|localhost$)/;

/** Settings that are each valid, and wrong together. `loadConfig` has refused the invalid ones. */
export function checkSettings({ host, trustProxy, smtpUrl, publicUrl }: Config): string[] {
  return [
    trustProxy === true &&
      !LOOPBACK.test(host) &&
      `TRUST_PROXY=on lets anyone who reaches ${host} pose as the proxy. Set it to the proxy's address.`,
    smtpUrl && !publicUrl && 'SMTP_URL is set without PUBLIC_URL, so no mail is sent. Set both.',
  ].filter((finding) => typeof finding === 'string');
}
