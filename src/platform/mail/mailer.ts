import type { Transporter } from 'nodemailer';
import { compose } from './compose.ts';
import { explainFailure, isTimeout } from './failures.ts';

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

/** For a job that sends mail: five tries within a quarter of an hour, out of step with others, then the failed list. */
export const MAIL_JOB = { attempts: 5, backoff: { type: 'exponential', delay: 60_000, jitter: 0.5 } };

/** The query of SMTP_URL overrides any of these. */
const POOL = {
  pool: true,
  // Providers allow as few as three connections, and little more than ten mails a second.
  maxConnections: 2,
  rateLimit: 10,
  // An idle connection uses up that allowance, and keeps a finished program alive.
  idleTimeout: 1000,
  maxRequeues: 1,
  // Left alone, a silent server would hold a worker for ten minutes.
  connectionTimeout: 15_000,
  greetingTimeout: 15_000,
  socketTimeout: 60_000,
};

/** Sends mail. Call it from a job, so that no page waits for the mail server. */
export class Mailer {
  /** Mail needs a server, and an address for its links that no request can influence. */
  readonly isOn: boolean;
  private pool?: Transporter;

  constructor(private readonly options: MailOptions) {
    this.isOn = Boolean(options.smtpUrl && options.publicUrl);
  }

  link(path: string): string {
    return (this.options.publicUrl ?? '') + path;
  }

  async send({ to, view, data, headers }: Mail): Promise<void> {
    const { smtpUrl, publicUrl, mailFrom } = this.options;
    if (!smtpUrl || !publicUrl) throw new Error('Mail needs both SMTP_URL and PUBLIC_URL.');
    const mail = {
      from: mailFrom ?? { name: data.networkName, address: `no-reply@${new URL(publicUrl).hostname}` },
      to: { name: '', address: to },
      headers: { 'Auto-Submitted': 'auto-generated', ...headers },
      ...(await compose(view, data)),
    };
    await this.withPool((pool) => pool.sendMail(mail));
  }

  /** Connects and logs in, and sends nothing. A sentence, if that fails. */
  async check(): Promise<string[]> {
    try {
      if (this.isOn) await this.withPool((pool) => pool.verify());
      return [];
    } catch (error) {
      return [(error as Error).message];
    }
  }

  private async withPool(work: (pool: Transporter) => Promise<unknown>): Promise<void> {
    const { createTransport } = await import('nodemailer');
    this.pool ??= createTransport({ ...POOL, url: this.options.smtpUrl });
    const { pool } = this;
    try {
      await work(pool);
    } catch (error) {
      // The mails in line fail now. Waiting out a silent server in turn, they would hold up every other job.
      if (isTimeout(error) && pool === this.pool) {
        this.pool = undefined;
        pool.close();
      }
      throw new Error(explainFailure(error));
    }
  }
}
