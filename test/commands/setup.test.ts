import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { smtpUrlOf, tryMail } from '../../src/commands/setup/mail.ts';
import { settingsFor } from '../../src/commands/setup/place.ts';
import { loadConfig } from '../../src/config/config.ts';
import { commandLine } from '../support/command.ts';
import { openSmtp } from '../support/smtp.ts';

const DOMAIN = 'family.test';

test('flags become settings, a second run keeps them, and moving home undoes the domain', async () => {
  const { folder, run } = commandLine();
  const smtp = await openSmtp();
  writeFileSync(join(folder, '.env'), 'PORT=4000\n');
  const kept = { port: 4000, siteName: "O'Neill #1", smtpUrl: smtp.url, guardFirstAccount: true };
  const place = ['--where', 'internet', '--domain', 'https://Family.test/'];
  const mail = ['--smtp-url', smtp.url, '--test-mail', 'ada@family.test'];

  expect((await run(['setup', '--yes', '--name', kept.siteName, ...place, ...mail])).exitCode).toBe(0);
  expect((await smtp.mailTo('ada@family.test')).subject).toBe("A test from O'Neill #1");
  await run(['setup', '--yes']);
  expect(loadConfig({}, folder)).toMatchObject({ ...kept, https: { domain: DOMAIN } });

  await run(['setup', '--yes', '--where', 'home']);
  expect(loadConfig({}, folder)).toMatchObject({ ...kept, lan: true });
  expect(loadConfig({}, folder).https).toBeUndefined();
});

test.each([
  [[], 'Pass --yes'],
  [['--yes', '--where', 'internet'], 'needs --domain'],
  [['--yes', '--where', 'moon'], 'computer, home or internet'],
  [['--yes', '--smtp-url', 'smtp://me:p#ss@127.0.0.1'], 'write # as %23'],
])('setup %j writes nothing, and says why', async (flags, reason) => {
  const { folder, run } = commandLine();
  expect(await run(['setup', ...flags])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining(reason),
  });
  expect(existsSync(join(folder, '.env'))).toBe(false);
});

test.each([
  [{ HOST: '127.0.0.1', LAN: 'on' }, { where: 'internet', domain: DOMAIN }, { DOMAIN }],
  [{ DOMAIN, HOST: '0.0.0.0' }, { where: 'computer' }, {}],
  [{ PUBLIC_URL: `https://${DOMAIN}`, TRUST_PROXY: '1' }, { where: 'home' }, { LAN: 'on' }],
  [
    { TRUST_PROXY: '1' },
    { where: 'internet', domain: DOMAIN },
    { TRUST_PROXY: '1', PUBLIC_URL: `https://${DOMAIN}` },
  ],
] as const)('from %j, %j leaves %j', (current, place, left) => {
  expect({ ...current, ...settingsFor(place, current) }).toEqual(left);
});

test('a mail password may hold any sign', async () => {
  const [user, password] = ['ada@family.test', 'p#ss@w/rd?%41 :é'];
  const smtp = await openSmtp({
    authOptional: false,
    allowInsecureAuth: true,
    onAuth: (login, _session, done) =>
      done(login.username === user && login.password === password ? null : new Error('No'), { user }),
  });
  const server = { host: '127.0.0.1', port: new URL(smtp.url).port, user, password };
  expect(await tryMail({ smtpUrl: smtpUrlOf(server), testMail: user }, {})).toBeUndefined();
  await smtp.mailTo(user);
  expect(await tryMail({ smtpUrl: smtpUrlOf({ ...server, password: 'p' }) }, {})).toMatch(
    'refused the login',
  );
});

test('a password leaves this machine only over TLS', () => {
  const server = { host: 'mail.test', user: 'a', password: 'b' };
  expect(smtpUrlOf({ ...server, port: '465' })).toBe('smtps://a:b@mail.test:465');
  expect(smtpUrlOf({ ...server, port: '587' })).toBe('smtp://a:b@mail.test:587?requireTLS=true');
});
