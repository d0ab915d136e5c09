import { expect, inject, test } from 'vitest';
import { commandLine } from '../support/command.ts';
import { PASSWORD } from '../support/fakebook.ts';
import { openSite } from '../support/site.ts';
import { turnOnTwoStep } from '../support/two-step.ts';

test('run bare, it prints help', async () => {
  expect(await commandLine().run(['admin'])).toMatchObject({
    exitCode: 0,
    stdout: expect.stringContaining('reset-link'),
  });
});

test('the shell lets a locked-out member back in, and makes them an admin', async () => {
  const site = await openSite();
  const [, ben] = await site.members('Ada', 'Ben');
  await turnOnTwoStep(ben);
  await site.redis.hset(site.keys.account(ben.id), 'status', 'suspended');
  const { run } = commandLine({
    REDIS_URL: inject('redisUrl'),
    REDIS_PREFIX: site.prefix,
    PUBLIC_URL: site.url,
  });

  const runs = await Promise.all(
    ['unsuspend', 'remove-factors'].map((action) => run(['admin', action, ben.email])),
  );
  for (const { exitCode, stderr } of runs) expect(exitCode, stderr).toBe(0);
  expect(await site.visitor().does('/login', { email: ben.email, password: PASSWORD })).toBe('/');

  const [{ stdout }] = await Promise.all([
    run(['admin', 'reset-link', ben.email]),
    run(['admin', 'promote', ben.email]),
  ]);
  expect((await site.visitor().opens(stdout.split(site.url)[1].trim())).status).toBe(200);
  expect(await site.redis.sismember(site.keys.admins, ben.id)).toBe(1);
  expect(await site.redis.llen(site.keys.audit)).toBe(4);
});

test('the shell finds a member by login name, and says when they will need a reset link', async () => {
  const site = await openSite({}, { guardFirstAccount: true });
  const { accounts } = site.fakebook;
  const form = { name: 'Rose', invitation: (await accounts.firstAccountPath()).split('/').at(-1) };
  const { id } = await accounts.signUps.reserve(form);
  await accounts.signUps.withPasskey(id, form, { id: 'lost-phone' });
  const { run } = commandLine({ REDIS_URL: inject('redisUrl'), REDIS_PREFIX: site.prefix });

  expect((await run(['admin', 'remove-factors', 'ROSE'])).stdout).toContain('reset-link');
  expect(await accounts.security.passkeys.list(id)).toEqual([]);
  expect(await site.fakebook.check()).toEqual([]);
});

test('on a home network, a reset link has the address that phones use', async () => {
  const site = await openSite();
  const [ada] = await site.members('Ada');
  const { run } = commandLine({ REDIS_URL: inject('redisUrl'), REDIS_PREFIX: site.prefix });

  const { stdout } = await run(['admin', 'reset-link', ada.email], {
    LAN: 'on',
    HOST: '192.168.1.20',
    PORT: '3000',
  });
  expect(stdout).toContain('\nhttp://192.168.1.20:3000/reset/');
  expect(stdout).not.toContain('localhost');
});
