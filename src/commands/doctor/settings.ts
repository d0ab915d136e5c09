import type { Config } from '../../config/config.ts';

const LOOPBACK = /^(127\.|::1$|localhost$)/;

/** Settings that are each valid, and wrong together. `loadConfig` has refused the invalid ones. */
export function checkSettings({ host, trustProxy, smtpUrl, publicUrl }: Config): string[] {
  const mail = smtpUrl ? new URL(smtpUrl) : undefined;
  return [
    trustProxy === true &&
      !LOOPBACK.test(host) &&
      `TRUST_PROXY=on lets anyone who reaches ${host} pose as the proxy. Set it to the proxy's address.`,
    smtpUrl && !publicUrl && 'SMTP_URL is set without PUBLIC_URL, so no mail is sent. Set both.',
    mail?.protocol === 'smtp:' &&
      mail.port === '465' &&
      'SMTP_URL has port 465, which expects TLS from the start. Begin it with smtps://.',
    mail?.protocol === 'smtps:' &&
      ['25', '587'].includes(mail.port) &&
      `SMTP_URL has port ${mail.port}, which starts without TLS. Begin it with smtp://.`,
  ].filter((finding) => typeof finding === 'string');
}
