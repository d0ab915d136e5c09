import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { DAY, HOUR } from '../../src/platform/time/units.ts';
import { backUp, restored } from '../support/backups.ts';
import { PASSWORD } from '../support/fakebook.ts';
import { openSite } from '../support/site.ts';
import { openSiteWithMail } from '../support/smtp.ts';

const asks = (member, form = {}) =>
  member.sends('/settings/tokens', { name: 'Frame', scope: 'read', password: PASSWORD, ...form });

const secretIn = (page) => /fkb_[\w-]+/.exec(page.source)?.[0];
const makes = async (member, form = {}) => secretIn(await asks(member, form));
const listOf = async (member) => (await member.opens('/settings/tokens')).texts('[data-token]').join();

function skipAhead(ms) {
  vi.setSystemTime(Date.now() + ms);
  onTestFinished(() => void vi.useRealTimers());
}

test('a token is shown once, stored as a digest, and announced by mail', async () => {
  const site = await openSiteWithMail();
  const ada = await site.member('Ada');
  const page = await asks(ada);
  const secret = secretIn(page);
  expect(page.status).toBe(200);
  expect(page.headers['cache-control']).toContain('no-store');
  expect((await site.smtp.mailTo(ada.email)).subject).toContain('An API token was made');

  const { redis, keys } = site.fakebook.system.store;
  expect(JSON.stringify(await redis.hgetall(keys.apiTokens(ada.id)))).not.toContain(secret.slice(-20));
  expect(secretIn(await ada.opens('/settings/tokens'))).toBeUndefined();
  const { tokens } = site.fakebook.accounts;
  expect(await tokens.check(secret)).toMatchObject({ memberId: ada.id, scope: 'read', isAdmin: false });
  expect(await tokens.check(`${secret}x`)).toBeUndefined();
});

test('a bad form makes no token, says why, and keeps the name', async () => {
  const [, ben] = await (await openSite()).members('Ada', 'Ben');
  for (const [form, reason] of [
    [{ password: 'not the password' }, /password/],
    [{ name: ' ' }, /Give the token a name/],
    [{ scope: 'all' }, /only read/],
    [{ expires: '0' }, /expires/],
    [{ expires: 'soon' }, /expires/],
    [{ expires: '999999999999' }, /expires/],
    [{ admin: 'on' }, /Only an admin/],
  ]) {
    const page = await asks(ben, form);
    expect(page.refusal).toMatch(reason);
    expect(page.html.querySelector('#name').getAttribute('value')).toBe(form.name ?? 'Frame');
  }
  expect(await listOf(ben)).toBe('');
});

test('the last use is noted now and then, and a token expires when it should', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const { tokens } = site.fakebook.accounts;
  const secret = await makes(ada, { expires: '7' });
  const noted = async () => (await tokens.check(secret)) && (await tokens.list(ada.id))[0].usedAt;
  expect(await listOf(ada)).toMatch(/Never used · Expires: .*\d/);
  const first = await noted();
  skipAhead(1000);
  expect(await noted()).toBe(first);
  skipAhead(HOUR);
  expect(await noted()).toBeGreaterThan(first);
  skipAhead(7 * DAY);
  expect(await tokens.check(secret)).toBeUndefined();
  expect(await listOf(ada)).toContain('Expired');
});

test('admin rights are a choice, and last only while the member has them', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  const { tokens } = site.fakebook.accounts;
  const [plain, admin] = [await makes(ada), await makes(ada, { admin: 'on' })];
  expect((await tokens.check(plain)).isAdmin).toBe(false);
  expect((await tokens.check(admin)).isAdmin).toBe(true);
  await ada.does(`/admin/members/${ben.id}/promote`, { password: PASSWORD });
  await ben.does(`/admin/members/${ada.id}/demote`, { password: PASSWORD });
  expect((await tokens.check(admin)).isAdmin).toBe(false);
});

describe('a token and its live stream end for good', () => {
  test.each(
    Object.entries({
      'when it is revoked': async ({ ada, ben, tokenId, accounts }) => {
        await ada.does(`/settings/tokens/${tokenId}/revoke`);
        expect(await accounts.tokens.isAlive(ben.id, tokenId)).toBe(true);
        await ben.does(`/settings/tokens/${tokenId}/revoke`);
      },
      'with a password reset': async ({ ben, accounts: { security } }) => {
        const ticket = (await security.resets.makeLink(ben.id)).split('=')[1];
        await security.resets.complete(ticket, 'three quiet herons');
      },
      'with a suspension that is lifted': async ({ ada, ben }) => {
        await ada.does(`/admin/members/${ben.id}/suspend`, { password: PASSWORD });
        await ada.does(`/admin/members/${ben.id}/restore`, { password: PASSWORD });
      },
      'with a deletion that is called off': async ({ ben }) => {
        await ben.does('/settings/delete', { password: PASSWORD });
        await ben.does('/login', { email: ben.email, password: PASSWORD });
      },
    }),
  )('%s', async (_, end) => {
    const site = await openSite();
    const [ada, ben] = await site.members('Ada', 'Ben');
    const { accounts } = site.fakebook;
    const secret = await makes(ben);
    const { tokenId } = await accounts.tokens.check(secret);
    const stream = await fetch(`${site.url}/api/v1/live`, { headers: { Authorization: `Bearer ${secret}` } });
    expect(stream.status).toBe(200);

    await end({ ada, ben, tokenId, accounts });
    expect(await stream.text()).toMatch(/\bend\b/);
    expect(await accounts.tokens.check(secret)).toBeUndefined();
    expect(await accounts.tokens.list(ben.id)).toEqual([]);
  });
});

test('the reference has every endpoint of the document, and no link that leads nowhere', async () => {
  const ada = await (await openSite()).member('Ada');
  const { paths } = (await ada.opens('/api/v1/openapi.json')).body;
  const { html, texts } = await ada.opens('/settings/tokens/reference');
  const endpoints = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path.replace('/api/v1', '')}`),
  );
  expect(texts('.reference summary code').sort()).toEqual(endpoints.sort());
  expect(texts('#createPost dt')).toEqual(expect.arrayContaining(['text', 'poll.options', 'attachments']));
  const targets = html.querySelectorAll('.reference a[href^="#"]').map((link) => link.getAttribute('href'));
  expect([...new Set(targets)].filter((target) => !html.querySelector(target))).toEqual([]);
});

test('a token that is being made as its member is suspended is refused', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  const made = site.fakebook.accounts.tokens.create(ben.id, { name: 'Late', scope: 'read' }, () =>
    ada.does(`/admin/members/${ben.id}/suspend`, { password: PASSWORD }),
  );
  await expect(made).rejects.toHaveProperty('code', 'took-too-long');
  expect(await site.fakebook.check()).toEqual([]);
});

test('tokens are in a download by name, survive a backup, and are looked after', async () => {
  const site = await openSite();
  const [, ben] = await site.members('Ada', 'Ben');
  const { accounts, system } = site.fakebook;
  const { redis, keys } = system.store;
  const secret = await makes(ben);
  const { tokenId } = await accounts.tokens.check(secret);

  const exported = JSON.stringify(await accounts.security.upkeep.export(ben.id));
  expect(exported).toContain('Frame');
  expect(exported).not.toContain(tokenId);
  const copy = await restored(await backUp(site));
  expect(await copy.fakebook.accounts.tokens.check(secret)).toMatchObject({ tokenId });

  await redis.hset(keys.account(ben.id), 'status', 'suspended');
  expect(await site.fakebook.check()).toContainEqual(expect.stringContaining('still has API tokens'));
  await site.fakebook.rebuild();
  expect(await redis.exists(keys.apiTokens(ben.id))).toBe(0);
});
