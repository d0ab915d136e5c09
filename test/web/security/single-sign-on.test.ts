import { expect, test, vi } from 'vitest';
import { loadConfig } from '../../../src/config/config.ts';
import { setStatus } from '../../../src/fakebook/people/accounts/status.ts';
import { PASSWORD } from '../../support/fakebook.ts';
import { openSiteWithProvider } from '../../support/provider.ts';
import { turnOnTwoStep } from '../../support/two-step.ts';

const NEW_PASSWORD = 'three quiet herons';

const idOf = async (browser) =>
  Number(/users\/(\d+)/.exec((await browser.opens('/me')).location)?.[1]) || undefined;

async function logIn(site, subject, path?) {
  const browser = site.visitor();
  const page = await site.visit(browser, subject, path);
  return { browser, page, id: await idOf(browser) };
}

async function link(site, member, subject) {
  const { headers } = await member.sends('/settings/oidc/link', { password: PASSWORD });
  return member.opens(await site.answerTo(headers.refresh.replace('0; url=', ''), subject));
}

async function findingsOf({ fakebook }) {
  const findings = [];
  for (const { check } of fakebook.system.upkeep) for await (const one of check?.() ?? []) findings.push(one);
  return findings;
}

test.each(['client_secret_basic', 'client_secret_post'])(
  'newcomers join with what userinfo says, by %s',
  async (method) => {
    const site = await openSiteWithProvider({ method });
    const accountOf = async (subject) => site.fakebook.accounts.own((await logIn(site, subject)).id);
    expect(await accountOf('grace')).toMatchObject({ fullName: 'Grace Hopper', email: 'grace@example.com' });
    expect(await accountOf('ludwig')).toMatchObject({ surname: 'van Beethoven', email: '' });
    expect(await accountOf('cher')).toMatchObject({ fullName: 'cher', email: '', hasPassword: false });
    expect((await logIn(site, 'grace', '/login/oidc?next=/friends')).page.location).toBe('/friends');
    expect((await logIn(site, 'grace', '/login/oidc?next=//example.com')).page.location).toBe('/');
    expect(await site.fakebook.accounts.count()).toBe(3);
    await site.settle();
    expect(await findingsOf(site)).toEqual([]);
  },
);

test('two first logins at once make one account', async () => {
  const site = await openSiteWithProvider();
  const browsers = [site.visitor(), site.visitor()];
  const answers = await Promise.all(
    browsers.map(async (one) => site.answerTo((await one.opens('/login/oidc')).location, 'cher')),
  );
  await Promise.all(browsers.map((one, at) => one.opens(answers[at])));
  const [first, second] = await Promise.all(browsers.map(idOf));
  expect([first, await site.fakebook.accounts.count()]).toEqual([second ?? 'nobody', 1]);
});

test('an answer works once, with its state, in the browser that asked', async () => {
  const site = await openSiteWithProvider();
  const [browser, other] = [site.visitor(), site.visitor()];
  const answer = await site.answerTo((await browser.opens('/login/oidc')).location, 'grace');
  const stale = /begun in another browser/;
  expect((await browser.opens(answer.replace('state=', 'state=x'))).words).toMatch(stale);
  expect((await other.opens(answer)).words).toMatch(stale);
  expect((await browser.opens(answer)).location).toBe('/');
  expect((await browser.opens(answer)).words).toMatch(stale);

  const state = new URL((await other.opens('/login/oidc')).location).searchParams.get('state');
  const replayed = await other.opens(answer.replace(/state=[^&]+/, `state=${state}`));
  expect(replayed.words).toContain('The answer from Club ID was not accepted');
  expect(await idOf(other)).toBeUndefined();
  expect((await logIn(site, '')).page.words).toContain('The login was cancelled');
});

test('a link from another site leads to the login page, and logs nobody in', async () => {
  const site = await openSiteWithProvider();
  const page = await site.visitor().opens('/login/oidc?next=/friends', { 'Sec-Fetch-Site': 'cross-site' });
  expect(page.location).toBe('/login?next=%2Ffriends');
});

test('a matching address opens nothing, until its member links the accounts', async () => {
  const site = await openSiteWithProvider();
  const [ada, ben] = await site.members('Ada', 'Ben');
  for (const subject of ['namesake', 'pretender']) {
    const { page, id } = await logIn(site, subject);
    expect([id, page.words]).toEqual([undefined, expect.stringContaining('already has your e-mail address')]);
  }
  expect((await ada.sends('/settings/oidc/link', { password: 'a guess' })).status).toBe(422);
  await link(site, ada, 'namesake');
  expect((await logIn(site, 'namesake')).id).toBe(ada.id);
  expect((await link(site, ben, 'namesake')).words).toContain('already linked to another member');
  await ada.does('/settings/oidc/unlink', { password: PASSWORD });
  expect((await logIn(site, 'namesake')).id).toBeUndefined();
});

test('linking ends with the session that began it', async () => {
  const site = await openSiteWithProvider();
  const ada = await site.member('Ada');
  const { headers } = await ada.sends('/settings/oidc/link', { password: PASSWORD });
  await ada.does('/logout');
  expect((await ada.opens(await site.answerTo(headers.refresh.slice(7), 'grace'))).status).toBe(422);
  expect((await site.fakebook.accounts.own(ada.id)).issuer).toBeUndefined();
});

test('the first account needs its link, and later ones an invitation', async () => {
  const site = await openSiteWithProvider({ guardFirstAccount: true });
  const buttonAt = async (path) =>
    (await site.visitor().opens(path)).html.querySelector('#signup a.button').getAttribute('href');
  expect((await logIn(site, 'grace')).page.status).toBe(403);
  const grace = await logIn(site, 'grace', await buttonAt(await site.fakebook.accounts.firstAccountPath()));
  expect((await grace.browser.opens('/admin/members')).status).toBe(200);
  expect((await logIn(site, 'cher')).page.words).toContain('No account here is linked');

  await grace.browser.does('/invitations', { days: '7', uses: '1' });
  const { redis, keys } = site.fakebook.system.store;
  const [code] = await redis.zrange(keys.invitations, '0', '-1');
  const invited = await buttonAt(`/join/${code}`);
  expect((await logIn(site, 'cher', invited)).id).toBeDefined();
  expect((await logIn(site, 'ludwig', invited)).page.words).toContain('expired or been used up');
});

test.each([false, true])('a closed network lets in everyone from the provider: %s', async (admitsAll) => {
  const site = await openSiteWithProvider({ signup: 'closed', oidc: { admitsAll } });
  await site.member('Ada');
  expect((await logIn(site, 'grace')).page.status).toBe(admitsAll ? 303 : 403);
});

test('two-step login and suspension still apply', async () => {
  const site = await openSiteWithProvider();
  await site.member('Ada');
  const grace = await logIn(site, 'grace');
  const { nextCode } = await turnOnTwoStep(grace.browser);
  const again = await logIn(site, 'grace');
  expect([again.id, again.page.location]).toEqual([undefined, '/login/code?next=%2F']);
  await again.browser.does('/login/code', { code: nextCode });
  expect(await idOf(again.browser)).toBe(grace.id);

  await setStatus(site.fakebook.system, (await logIn(site, 'cher')).id, 'suspended');
  const refused = await logIn(site, 'cher');
  expect([refused.id, refused.page.words]).toEqual([undefined, expect.stringContaining('suspended')]);
});

test('with no password, only a new login to the same account confirms that it is the member', async () => {
  const site = await openSiteWithProvider();
  const grace = site.visitor();
  const anHourAgo = async (path) => {
    const url = new URL((await grace.opens(path)).location);
    if (url.searchParams.has('prompt'))
      for (const name of ['prompt', 'max_age']) url.searchParams.delete(name);
    return grace.opens(await site.answerTo(url.href, 'grace', 3600));
  };
  const makeToken = () => grace.sends('/settings/tokens', { name: 'Frame', scope: 'read' });
  await anHourAgo('/login/oidc');
  expect((await anHourAgo('/settings/oidc/confirm')).words).toContain('did not say that you have just');
  expect((await site.visit(grace, 'cher', '/settings/oidc/confirm')).words).toContain(
    'not the Club ID account',
  );
  expect((await makeToken()).refusal).toContain('First confirm that it is you');

  await site.visit(grace, 'grace', '/settings/oidc/confirm');
  expect((await makeToken()).words).toContain('fkb_');
  expect((await grace.sends('/settings/oidc/unlink')).refusal).toContain('only way to log in');
  await grace.does('/settings/password', { newPassword: NEW_PASSWORD });
  await grace.does('/settings/oidc/unlink', { password: NEW_PASSWORD });
});

test('a password reset removes the link, unless it is kept', async () => {
  const site = await openSiteWithProvider();
  const ada = await site.member('Ada');
  await link(site, ada, 'namesake');
  for (const [kept, id] of [
    [{ keepLink: 'on' }, ada.id],
    [{}, undefined],
  ]) {
    const path = await site.fakebook.accounts.security.resets.makeLink(ada.id);
    expect((await site.visitor().opens(path)).words).toContain('Keep logging in with Club ID');
    await site
      .visitor()
      .does('/reset/password', { ticket: path.split('=')[1], password: NEW_PASSWORD, ...kept });
    expect((await logIn(site, 'namesake')).id).toBe(id);
  }
});

test('a provider that is down is named, and passwords still work', async () => {
  const site = await openSiteWithProvider();
  const { singleSignOn } = site.fakebook.accounts.security;
  const [ada, browser] = [await site.member('Ada'), site.visitor()];
  const answer = await site.answerTo((await browser.opens('/login/oidc')).location, 'grace');
  expect(await singleSignOn.problems()).toEqual([]);
  site.stopProvider();
  for (const path of [answer, '/login/oidc'])
    expect(await browser.opens(path)).toMatchObject({
      status: 503,
      words: expect.stringContaining('Club ID is not answering'),
    });
  await browser.does('/login', { email: ada.email, password: PASSWORD });
  expect(await singleSignOn.problems()).toEqual([expect.stringContaining('OIDC_ISSUER cannot be used')]);
});

test('a wrong client secret is named in the log', async () => {
  const site = await openSiteWithProvider({ oidc: { clientSecret: 'mistyped' } });
  const warn = vi.spyOn(site.fakebook.system.log, 'warn');
  expect((await logIn(site, 'grace')).page.words).toContain('tell the admin');
  expect(warn.mock.calls[0][0].reason).toContain('invalid_client');
});

test('a link is in the download, is checked and rebuilt, and is erased', async () => {
  const site = await openSiteWithProvider();
  await site.member('Ada');
  const { id } = await logIn(site, 'grace');
  await site.settle();
  const { store, upkeep } = site.fakebook.system;
  const accounts = upkeep.find(({ name }) => name === 'accounts');
  expect((await accounts.export(id)).profile.singleSignOn).toEqual({ issuer: site.issuer, subject: 'grace' });
  await store.redis.del(store.keys.identities);
  expect(await findingsOf(site)).toEqual([`Member ${id} cannot be found by single sign-on.`]);
  await accounts.rebuild();
  expect((await logIn(site, 'grace')).id).toBe(id);
  await setStatus(site.fakebook.system, id, 'removed');
  await site.settle();
  expect(await store.redis.exists(store.keys.identities)).toBe(0);
});

test('an issuer needs a client, and https unless it is on this machine', () => {
  const load = (OIDC_ISSUER, OIDC_CLIENT_ID = 'fakebook') => loadConfig({ OIDC_ISSUER, OIDC_CLIENT_ID }).oidc;
  expect(load('http://127.0.0.1:9000')).toMatchObject({ clientId: 'fakebook', admitsAll: false });
  expect(() => load('http://auth.example.org')).toThrow('must start with https://');
  expect(() => load('https://auth.example.org', '')).toThrow('needs both');
});
