import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { expect, onTestFinished } from 'vitest';
import { openSite } from './site.ts';

export const PUBLIC_URL = 'http://family.example.org';

/** A real mail server on loopback, which can go down and come back. It closes with the test. */
export async function openSmtp(serverOptions = {}) {
  const inbox = [];
  let server: SMTPServer | undefined;
  let port = 0;

  async function start() {
    server = new SMTPServer({
      authOptional: true,
      disabledCommands: ['STARTTLS'],
      disableReverseLookup: true,
      closeTimeout: 50,
      onRcptTo: ({ address }, _session, done) =>
        done(address.startsWith('bounce') ? new Error(`No mailbox ${address}`) : undefined),
      async onData(stream, { envelope }, done) {
        const { subject, text, html, headers } = await simpleParser(stream);
        const link = /http\S+/.exec(text)?.[0];
        const ticket = link && new URL(link).searchParams.get('ticket');
        inbox.push({ to: envelope.rcptTo[0].address, subject, text, html, headers, link, ticket });
        done();
      },
      ...serverOptions,
    });
    // A client that rejects the certificate hangs up, which the server reports as an error.
    server.on('error', () => {});
    await new Promise((resolve) => server.listen(port, '127.0.0.1', resolve));
    port = server.server.address().port;
  }

  const stop = () => new Promise((resolve) => server.close(resolve));

  /** Waits for a mail to this address, and takes it out of the inbox. */
  async function mailTo(address: string) {
    const position = () => inbox.findIndex(({ to }) => to === address);
    await expect.poll(position).not.toBe(-1);
    return inbox.splice(position(), 1)[0];
  }

  await start();
  onTestFinished(stop);
  return { url: `smtp://127.0.0.1:${port}`, inbox, mailTo, start, stop };
}

export async function openSiteWithMail(appOptions = {}, networkOptions = {}) {
  const smtp = await openSmtp();
  const site = await openSite(appOptions, { smtpUrl: smtp.url, publicUrl: PUBLIC_URL, ...networkOptions });
  return { ...site, smtp };
}
