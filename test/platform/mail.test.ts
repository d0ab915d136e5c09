import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { explainFailure } from '../../src/platform/mail/failures.ts';
import { Mailer } from '../../src/platform/mail/mailer.ts';
import { atOnce } from '../support/fakebook.ts';
import { openSmtp, PUBLIC_URL } from '../support/smtp.ts';

function sender(smtpUrl: string) {
  const mailer = new Mailer({ smtpUrl, publicUrl: PUBLIC_URL });
  const data = { networkName: 'Family', link: PUBLIC_URL };
  return (to = 'ada@example.org') => mailer.send({ to, view: 'reset', data });
}

function selfSigned() {
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=mail -keyout -';
  const pem = execFileSync('openssl', request.split(' '), { stdio: 'pipe' });
  return { key: pem, cert: pem };
}

const refuse = (responseCode: number) => (_what, _session, done) =>
  done(Object.assign(new Error('Not ada@example.org'), { responseCode }));
const withTls = (url: string) => url.replace('smtp:', 'smtps:');
const withLogin = (url: string) => url.replace('//', '//me:hunter@');

test('a burst of mail all reaches a server that allows three connections', async () => {
  const smtp = await openSmtp({ maxClients: 3 });
  const send = sender(smtp.url);
  await atOnce(23, (index) => send(`member${index}@example.org`));
  expect(new Set(smtp.inbox.map(({ to }) => to)).size).toBe(23);
});

test.each([
  ['certificate is not trusted', { ...selfSigned(), disabledCommands: [] }, String],
  ['certificate is not trusted', { ...selfSigned(), secure: true }, withTls],
  ['does not start with TLS', {}, withTls],
  ['may expect TLS', { ...selfSigned(), secure: true }, (url) => `${url}?greetingTimeout=100`],
  ['agree on TLS', {}, (url) => `${url}?requireTLS=true`],
  ['refused the login', { onAuth: refuse(535) }, withLogin],
  ['wants a login', { authOptional: false }, String],
  ['refused the sender', { onMailFrom: refuse(553) }, String],
  ['refused the recipient', { onRcptTo: refuse(550) }, String],
  ['is busy', { onMailFrom: refuse(451) }, String],
])('a failure says "%s", and quotes nothing', async (cause, options, urlOf) => {
  const { url } = await openSmtp(options);
  const { message } = await sender(urlOf(url))().catch((error) => error);
  expect(message).toContain(cause);
  expect(message).not.toMatch(/hunter|ada@/);
});

test('a server that is down is said to refuse the connection', async () => {
  const smtp = await openSmtp();
  await smtp.stop();
  await expect(sender(smtp.url)()).rejects.toThrow('refused the connection');
});

test.each([
  [
    { code: 'EDNS', originalCode: 'ENOTFOUND', message: 'getaddrinfo ENOTFOUND CERT.certificate.example' },
    'DNS',
  ],
  [{ code: 'ESOCKET', originalCode: 'CERT_HAS_EXPIRED' }, 'out of date'],
  [{ code: 'ESOCKET', originalCode: 'ERR_TLS_CERT_ALTNAME_INVALID' }, 'another name'],
])('%j is explained', (failure, cause) => {
  expect(explainFailure(failure)).toContain(cause);
});

test('mails in line do not each wait for a silent server', async () => {
  let connections = 0;
  const server = createServer(() => connections++).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const send = sender(`smtp://127.0.0.1:${server.address().port}?greetingTimeout=1000`);
  const failures = await atOnce(10, () => send().catch((error) => error.message));
  for (const failure of failures) expect(failure).toMatch(/no greeting|did not answer/);
  expect(connections).toBeLessThan(10);
});
