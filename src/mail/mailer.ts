import { compose } from './compose.ts';

export interface MailOptions {
  smtpUrl?: string;
  mailFrom?: string;
  publicUrl?: string;
}

export interface Mail {
  to: string;
  /** A template in `views/mail`. */
  view: string;
  data: { networkName: string } & Record<string, unknown>;
  headers?: Record<string, string>;
}

/** For a job that sends mail: five tries over a quarter of an hour, then the failed list. */
export const MAIL_JOB = { attempts: 5, backoff: { type: 'exponential', delay: 60_000 } };

/** Left alone, a silent server would hold a worker for ten minutes. */
const TIMEOUTS = { connectionTimeout: 15_000, greetingTimeout: 15_000, socketTimeout: 60_000 };

function withTimeouts(smtpUrl: string): string {
  const url = new URL(smtpUrl);
  for (const [name, ms] of Object.entries(TIMEOUTS)) {
    if (!url.searchParams.has(name)) url.searchParams.set(name, String(ms));
  }
  return url.href;
}

/** A server's own words may quote the address or the mail, and a job's error is logged and kept. */
function withoutQuotes(error: unknown): Error {
  const { code, responseCode, syscall } = error as Record<string, unknown>;
  const causes = [code, responseCode, syscall].filter(Boolean).join(' ');
  return new Error(`The mail server did not take the mail (${causes}). Check SMTP_URL and MAIL_FROM.`);
}

/** Sends mail. Call it from a job, so that no page waits for the mail server. */
export class Mailer {
  /** Mail needs a server, and an address for its links that no request can influence. */
  readonly isOn: boolean;

  constructor(private readonly options: MailOptions) {
    this.isOn = Boolean(options.smtpUrl && options.publicUrl);
  }

  link(path: string): string {
    return (this.options.publicUrl ?? '') + path;
  }

  async send({ to, view, data, headers }: Mail): Promise<void> {
    const { smtpUrl, publicUrl, mailFrom } = this.options;
    if (!smtpUrl || !publicUrl) throw new Error('Mail needs both SMTP_URL and PUBLIC_URL.');
    const { createTransport } = await import('nodemailer');
    const mail = {
      from: mailFrom ?? { name: data.networkName, address: `no-reply@${new URL(publicUrl).hostname}` },
      to: { name: '', address: to },
      headers: { 'Auto-Submitted': 'auto-generated', ...headers },
      ...(await compose(view, data)),
    };
    try {
      await createTransport(withTimeouts(smtpUrl)).sendMail(mail);
    } catch (error) {
      throw withoutQuotes(error);
    }
  }
}
