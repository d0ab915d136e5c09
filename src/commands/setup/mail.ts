import type { Environment } from '../../config/setting.ts';
import { Mailer } from '../../platform/mail/mailer.ts';
import type { Answers } from './answers.ts';

export interface MailServer {
  host: string;
  port: string;
  user: string;
  password: string;
}

export function smtpUrlOf({ host, port, user, password }: MailServer): string {
  const login = user ? `${encodeURIComponent(user)}:${encodeURIComponent(password)}@` : '';
  const startsWithTls = ['465', '2465'].includes(port);
  // Left to itself, smtp:// would send the password in the clear to a server that offers no TLS.
  const insists = login && !startsWithTls && !/^(127(\.\d+){3}|localhost)$/.test(host);
  return `${startsWithTls ? 'smtps' : 'smtp'}://${login}${host}:${port}${insists ? '?requireTLS=true' : ''}`;
}

/** Sends the test message, or with no address for one, only logs in. A sentence, if that fails. */
export async function tryMail(answers: Answers, current: Environment): Promise<string | undefined> {
  const smtpUrl = answers.smtpUrl ?? current.SMTP_URL;
  if (!smtpUrl) return 'There is no mail server to try. Give one with --smtp-url.';
  const mailFrom = answers.mailFrom ?? (current.MAIL_FROM || undefined);
  const mailer = new Mailer({ smtpUrl, mailFrom, publicUrl: `https://${answers.domain ?? 'localhost'}` });
  if (!answers.testMail) return (await mailer.check())[0];
  const networkName = answers.name ?? (current.SITE_NAME || 'Fakebook');
  return mailer.send({ to: answers.testMail, view: 'test', data: { networkName } }).then(
    () => undefined,
    (error: Error) => error.message,
  );
}
