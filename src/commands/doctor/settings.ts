import type { Config } from '../../config.ts';

/** Settings that are each valid, and wrong together. `loadConfig` has refused the invalid ones. */
export function checkSettings({ publicUrl, trustProxy, smtpUrl, mailFrom }: Config): string[] {
  return [
    publicUrl?.startsWith('https:') &&
      !trustProxy &&
      'PUBLIC_URL is https, so a proxy is in front, but TRUST_PROXY is off. Set it to 1 for one proxy.',
    smtpUrl && !mailFrom && 'SMTP_URL is set without MAIL_FROM. Set both, or neither.',
  ].filter((finding) => typeof finding === 'string');
}
