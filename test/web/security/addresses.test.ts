import { expect, test } from 'vitest';
import { PASSWORD } from '../../support/fakebook.ts';
import { openSite } from '../../support/site.ts';

const [UNICODE, PUNYCODE] = ['jo@bücher.example', 'jo@xn--bcher-kva.example'];
const joins = (site, email) => site.visitor().sends('/signup', { name: 'Jo', email, password: PASSWORD });

test.each([
  [UNICODE, PUNYCODE],
  [PUNYCODE, 'Jo@BU\u0308CHER.example'],
  ['jo@bü\ufe0fcher.example', UNICODE],
  ['jo@пример.xn--p1ai', 'jo@xn--e1afmkfd.рф'],
  ['jo@faß.example', 'jo@XN--FA-HIA.example'],
])('%s and %s are one account', async (first, second) => {
  const site = await openSite();
  const answers = await Promise.all([joins(site, first), joins(site, second)]);
  expect(answers.map(({ status }) => status).sort()).toEqual([303, 422]);
  for (const email of [first, second]) {
    await site.visitor().does('/login', { email, password: PASSWORD });
    const other = await site.member('Ada');
    expect((await other.sends('/settings/email', { email, password: PASSWORD })).refusal).toContain(
      'Another account',
    );
  }
});

test('two accounts that already have one address in two spellings both log in, and outlast a rebuild', async () => {
  const site = await openSite();
  const { fakebook, redis, keys } = site;
  const [ada, ben] = await site.members('Ada', 'Ben');
  const password = 'three quiet herons';
  await ben.does('/settings/password', { password: PASSWORD, newPassword: password });
  for (const [member, email] of [
    [ada, UNICODE],
    [ben, PUNYCODE],
  ]) {
    await redis.rename(keys.email(member.email), keys.email(email));
    await redis.hset(keys.account(member.id), { email });
  }
  await fakebook.rebuild();
  expect(await fakebook.check()).toEqual([]);
  for (const email of [UNICODE, PUNYCODE]) {
    expect(await fakebook.accounts.authenticate(email, PASSWORD)).toBe(ada.id);
    expect(await fakebook.accounts.authenticate(email, password)).toBe(ben.id);
  }
  expect(await fakebook.accounts.idByEmail(PUNYCODE)).toBe(ben.id);
  expect((await fakebook.admin.members(ada.id, UNICODE)).items).toHaveLength(2);

  await fakebook.admin.change(ada.id, ben.id, 'removed');
  await site.settle();
  expect(await fakebook.accounts.idByEmail(PUNYCODE)).toBe(ada.id);
});

test('another spelling earns no more guesses', async () => {
  const site = await openSite({ rateLimits: true });
  await joins(site, UNICODE);
  const guess = (email) => site.visitor().sends('/login', { email, password: 'a guess' });
  for (let tries = 0; tries < 10; tries++) await guess(UNICODE);
  expect((await guess(PUNYCODE)).status).toBe(429);
});
