import type { Config } from '../../config.ts';

const LOOPBACK = /^(127\.|::1$|localhost$)/;

/** Settings that are each valid, and wrong together. `loadConfig` has refused the invalid ones. */
export function checkSettings({ host, trustProxy, smtpUrl, mailFrom }: Config): string[] {
  return [
    trustProxy === true &&
      !LOOPBACK.test(host) &&
      `TRUST_PROXY=on lets anyone who reaches ${host} pose as the proxy. Set it to the proxy's address.`,
    smtpUrl && !mailFrom && 'SMTP_URL is set without MAIL_FROM. Set both, or neither.',
  ].filter((finding) => typeof finding === 'string');
}
