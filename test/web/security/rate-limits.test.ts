import { expect, test, vi } from 'vitest';
import { ALLOWANCES } from '../../../src/fakebook/people/security/throttle.ts';
import { atOnce, PASSWORD } from '../../support/fakebook.ts';
import { openSite } from '../../support/site.ts';

const openLimitedSite = () => openSite({ rateLimits: true, trustProxy: 'loopback' });
const from = (address) => ({ 'X-Forwarded-For': address });
const refusedOf = (answers) => answers.filter(({ status }) => status === 429).length;

test('a class of 40 signs up and logs in from one address', async () => {
  const site = await openLimitedSite();
  const pupils = await atOnce(40, (index) => site.member(`Pupil ${index}`));
  await atOnce(40, (index) =>
    site.visitor().does('/login', { email: pupils[index].email, password: PASSWORD }),
  );
});

test('strangers’ guesses are stopped, and the member still logs in where they did before', async () => {
  const site = await openLimitedSite();
  const ada = await site.member('Ada');
  await ada.does('/logout');
  const guess = { email: ada.email, password: 'a guess' };
  const guesses = await atOnce(60, (index) =>
    site.visitor().sends('/login', guess, from(`192.0.2.${index}`)),
  );
  expect(refusedOf(guesses)).toBe(10);

  const login = { email: ada.email, password: PASSWORD };
  expect((await site.visitor().sends('/login', login)).status).toBe(429);
  await ada.does('/login', login);
  expect((await site.keysLike('limits*')).join()).not.toMatch(/192\.0|example/);
});

test('one IPv6 network counts as one address, and cannot lock out another', async () => {
  const site = await openLimitedSite();
  const { email } = await site.member('Ada');
  const guesses = await atOnce(60, (index) =>
    site.visitor().sends('/login', { email, password: 'a guess' }, from(`2001:db8::${index}`)),
  );
  expect(refusedOf(guesses)).toBe(50);
  await site.visitor().does('/login', { email, password: PASSWORD });
});

test('right passwords do not count', async () => {
  const site = await openLimitedSite();
  const { email } = await site.member('Ada');
  for (let count = 0; count < 15; count++) await site.visitor().does('/login', { email, password: PASSWORD });
});

test.each([
  ['post', '/posts'],
  ['comment', '/posts/1/comments'],
  ['message', '/users/2/messages'],
  ['friendRequest', '/friends/2/request'],
  ['report', '/posts/1/report'],
  ['passwordCheck', '/settings/delete'],
  ['resetOfAccount', '/reset'],
])('past the %s limit, the answer says when to try again and keeps the text', async (name, path) => {
  const [ada] = await (await openLimitedSite()).members('Ada', 'Ben');
  const form = { text: 'Some words', password: 'a guess' };
  expect(refusedOf(await atOnce(ALLOWANCES[name].points, () => ada.sends(path, form)))).toBe(0);
  const answer = await ada.sends(`${path.toUpperCase()}/`, form);
  expect(answer.status).toBe(429);
  expect(Number(answer.headers['retry-after'])).toBeGreaterThan(0);
  expect(answer.texts('#unsent')).toEqual(['Some words']);
});

test('a limit that cannot be counted is an outage, not a free pass', async () => {
  const site = await openLimitedSite();
  const { email } = await site.member('Ada');
  await site.visitor().does('/login', { email, password: PASSWORD });
  vi.spyOn(site.redis, 'rlflxIncr').mockRejectedValue(new Error('Connection is closed.'));
  expect((await site.visitor().sends('/login', { email, password: PASSWORD })).status).toBe(503);
});
