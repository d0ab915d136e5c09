import { expect, test } from 'vitest';
import { PASSWORD } from '../../support/fakebook.ts';
import { openSite } from '../../support/site.ts';
import { turnOnTwoStep } from '../../support/two-step.ts';

async function withTwoStep(appOptions = {}) {
  const site = await openSite(appOptions);
  const ada = await site.member('Ada');
  async function halfway(password = PASSWORD) {
    const device = site.visitor();
    expect(await device.does('/login', { email: ada.email, password })).toContain('/login/code');
    expect((await device.opens('/friends')).status).toBe(303);
    return device;
  }
  const tries = async (code) => (await (await halfway()).sends('/login/code', { code })).status;
  return { site, ada, halfway, tries, ...(await turnOnTwoStep(ada)) };
}

test('the password alone no longer logs in, and a code works once', async () => {
  const { halfway, tries, nextCode } = await withTwoStep();
  const device = await halfway();
  expect((await device.sends('/login/code', { code: 'wrong' })).refusal).toContain('wrong');
  expect(await device.does('/login/code', { code: nextCode, next: '/friends' })).toBe('/friends');
  expect((await device.opens('/friends')).status).toBe(200);
  expect(await tries(nextCode)).toBe(422);
});

test('a recovery code is stored hashed, works once, and ends when new ones are made', async () => {
  const { site, ada, tries, recoveryCodes } = await withTwoStep();
  const [first, second] = recoveryCodes;
  for (const stored of await site.redis.smembers(site.keys.recoveryCodes(ada.id)))
    expect(stored).toMatch(/^[\da-f]{64}$/);
  expect([await tries(first), await tries(first)]).toEqual([303, 422]);
  const [fresh] = (await ada.sends('/settings/two-step/codes', { password: PASSWORD })).texts('.secrets li');
  expect([await tries(second), await tries(fresh)]).toEqual([422, 303]);
});

test('a reset does not get round the code, and ends a login that was halfway', async () => {
  const { site, ada, halfway, nextCode } = await withTwoStep();
  const earlier = await halfway();
  const [, ticket] = (await site.fakebook.accounts.security.resets.makeLink(ada.id)).split('=');
  const visitor = site.visitor();
  await visitor.does('/reset/password', { ticket, password: 'three quiet herons' });
  expect((await visitor.opens('/friends')).status).toBe(303);
  expect((await earlier.sends('/login/code', { code: nextCode })).status).toBe(422);
  await halfway('three quiet herons');
});

test('turning it off takes the password', async () => {
  const { site, ada } = await withTwoStep();
  expect((await ada.sends('/settings/two-step/remove', { password: 'a guess' })).status).toBe(422);
  await ada.does('/settings/two-step/remove', { password: PASSWORD });
  expect(await site.visitor().does('/login', { email: ada.email, password: PASSWORD })).toBe('/');
});

test('logging in afresh earns no more tries at the code', async () => {
  const { tries, nextCode } = await withTwoStep({ rateLimits: true });
  for (let count = 0; count < 10; count++) expect(await tries('wrong')).toBe(422);
  expect(await tries(nextCode)).toBe(429);
});
