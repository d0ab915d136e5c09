import { expect, test } from 'vitest';
import { PASSWORD } from '../support/fakebook.ts';
import { openSite } from '../support/site.ts';

const ada = { name: 'Ada', surname: '', email: 'ada@example.com', password: PASSWORD };

test('signing up logs in, with a cookie that scripts and other sites cannot use', async () => {
  const visitor = (await openSite()).visitor();
  const { status, headers } = await visitor.sends('/signup', ada);
  expect(status).toBe(303);
  expect(headers['set-cookie'][0]).toMatch(/^token=.*HttpOnly; SameSite=Lax$/);
  expect((await visitor.opens('/me')).location).toBe('/users/1');
});

test('the cookie is Secure when the site is https', async () => {
  const site = await openSite({ publicUrl: 'https://family.example.org' });
  expect((await site.visitor().sends('/signup', ada)).headers['set-cookie'][0]).toContain('Secure');
});

test('a refused sign-up comes back with all but the password, and the reason at its field', async () => {
  const site = await openSite();
  const { status, html, source } = await site
    .visitor()
    .sends('/signup', { ...ada, name: 'A "da"', email: 'nope' });
  expect(status).toBe(422);
  expect(html.querySelector('#name').getAttribute('value')).toBe('A "da"');
  expect(html.querySelector('#email-refusal').text).toContain('e-mail address');
  expect(source).not.toContain(PASSWORD);
});

test('a visitor is sent to log in, and back afterwards', async () => {
  const site = await openSite();
  const { email } = await site.member('Ada');
  const visitor = site.visitor();
  const login = await visitor.opens((await visitor.opens('/search?q=ben')).location);
  const next = login.html.querySelector('[name=next]').getAttribute('value');
  expect(await visitor.does('/login', { email, password: PASSWORD, next })).toBe('/search?q=ben');
});

test.each(['//example.org', '/\\example.org', 'https://example.org', '/.//example.org', '/\t/example.org'])(
  'logging in never leads away to %j',
  async (next) => {
    const site = await openSite();
    const { email } = await site.member('Ada');
    expect(await site.visitor().does('/login', { email, password: PASSWORD, next })).toBe('/');
  },
);

test('logging out ends this device’s session and no other', async () => {
  const site = await openSite();
  const phone = await site.member('Ada');
  const laptop = site.visitor();
  await laptop.does('/login', { email: phone.email, password: PASSWORD });
  const Cookie = phone.cookie;
  await phone.does('/logout');
  expect((await site.visitor().opens('/friends', { Cookie })).status).toBe(303);
  expect((await laptop.opens('/friends')).status).toBe(200);
});

test('text sent after the session ended is handed back', async () => {
  const site = await openSite();
  const { status, texts } = await site
    .visitor()
    .sends('/posts', { text: 'A long story' }, { Origin: site.url });
  expect([status, texts('#unsent')]).toEqual([401, ['A long story']]);
});

test('closed sign-up admits the first account only', async () => {
  const site = await openSite({}, { signup: 'closed' });
  await site.member('Ada');
  expect((await site.visitor().opens('/')).html.querySelector('form[action="/signup"]')).toBeNull();
  expect((await site.visitor().sends('/signup', ada)).status).toBe(403);
});

test.each([
  [{ 'Sec-Fetch-Site': 'cross-site' }, 403],
  [{ 'Sec-Fetch-Site': 'same-site' }, 403],
  [{ Origin: 'https://example.org' }, 403],
  [{ Origin: 'null' }, 403],
  [{ 'Sec-Fetch-Site': 'same-origin' }, 303],
  [{}, 303],
])('a form sent with %j gets %i', async (headers, status) => {
  const member = await (await openSite()).member('Ada');
  expect((await member.sends('/posts', { text: 'Hello' }, headers)).status).toBe(status);
});

test('pages are never cached, allow only our own scripts, and work over plain HTTP', async () => {
  const { headers } = await (await openSite()).visitor().opens('/');
  expect(headers['cache-control']).toBe('no-store');
  expect(headers['content-security-policy']).toContain("default-src 'self'");
  expect(headers['content-security-policy']).not.toMatch(/unsafe|upgrade/);
  expect(headers['strict-transport-security']).toBeUndefined();
});
