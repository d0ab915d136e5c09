import { expect, test } from 'vitest';
import { Forbidden, Refusal } from '../../../src/fakebook/model/errors.ts';
import { atOnce, openNetwork, PASSWORD } from '../../support/fakebook.ts';

const ada = { name: 'Ada', email: 'ada@example.com', password: PASSWORD };

test('concurrent sign-ups of one e-mail address, through two servers, make one account', async () => {
  const { fakebook, prefix } = await openNetwork();
  const servers = [fakebook, (await openNetwork({ prefix })).fakebook];
  const spellings = ['ada@example.com', ' ADA@Example.com '];
  const outcomes = await atOnce(12, (n) =>
    servers[n % 2].accounts.signUp({ ...ada, email: spellings[n % 3 ? 0 : 1] }).catch((error) => error),
  );
  expect(outcomes.filter((outcome) => outcome instanceof Refusal)).toHaveLength(11);
  expect(await fakebook.accounts.count()).toBe(1);
  expect(await fakebook.check()).toEqual([]);
});

test('a double click on sign-up gives the same account twice, but not to another password', async () => {
  const { accounts } = (await openNetwork()).fakebook;
  const form = { ...ada, submission: 'form' };
  const [first, second] = await atOnce(2, () => accounts.signUp(form));
  expect(second).toBe(first);
  await expect(accounts.signUp({ ...form, password: 'another secret' })).rejects.toThrow(Refusal);
});

test('on a closed network, only one of several first sign-ups gets in', async () => {
  const { accounts } = (await openNetwork({ signup: 'closed' })).fakebook;
  const outcomes = await atOnce(4, (n) =>
    accounts.signUp({ ...ada, email: `ada${n}@example.com` }).catch((error) => error),
  );
  expect(outcomes.filter((outcome) => outcome instanceof Forbidden)).toHaveLength(3);
  expect(await accounts.isSignupOpen()).toBe(false);
});

test('an e-mail address with capitals or stray spaces logs in', async () => {
  const { accounts } = (await openNetwork()).fakebook;
  const id = await accounts.signUp(ada);
  expect(await accounts.authenticate(' Ada@EXAMPLE.com\t', PASSWORD)).toBe(id);
});

test('every character of a password counts, past 72 bytes too', async () => {
  const { accounts } = (await openNetwork()).fakebook;
  const start = '李'.repeat(199);
  const id = await accounts.signUp({ ...ada, password: `${start}a` });
  expect(await accounts.authenticate(ada.email, `${start}a`)).toBe(id);
  await expect(accounts.authenticate(ada.email, `${start}b`)).rejects.toThrow(Refusal);
});

test('a password is the same with composed and decomposed accents, and different without them', async () => {
  const { accounts } = (await openNetwork()).fakebook;
  const id = await accounts.signUp({ ...ada, password: 'crème brûlée'.normalize('NFC') });
  expect(await accounts.authenticate(ada.email, 'crème brûlée'.normalize('NFD'))).toBe(id);
  await expect(accounts.authenticate(ada.email, 'creme brulee')).rejects.toThrow(Refusal);
});

test('an unknown address is refused in the same words as a wrong password', async () => {
  const { accounts } = (await openNetwork()).fakebook;
  await accounts.signUp(ada);
  const wrong = await accounts.authenticate(ada.email, 'not the secret').catch((error) => error);
  await expect(accounts.authenticate('ben@example.com', PASSWORD)).rejects.toThrow(wrong.message);
});

test.each([
  ['name', ' \u200b'],
  ['name', 'a'.repeat(101)],
  ['surname', 'a'.repeat(101)],
  ['email', 'ada'],
  ['email', 'ada@example.com\nBcc: ben@example.com'],
  ['password', 'a'.repeat(7)],
  ['password', 'a'.repeat(201)],
])('a bad %s is refused at its field (%#)', async (field, value) => {
  const { accounts } = (await openNetwork()).fakebook;
  await expect(accounts.signUp({ ...ada, [field]: value })).rejects.toMatchObject({ field });
});

test('each device has its own session, which only its member can end', async () => {
  const { fakebook, members } = await openNetwork();
  const { sessions } = fakebook.accounts;
  const [ada, ben] = await members('Ada', 'Ben');
  const [phone, laptop] = await atOnce(2, () => sessions.start(ada));
  await sessions.end(ada, (await sessions.resume(phone)).id);
  await sessions.end(ben, (await sessions.resume(laptop)).id);
  expect(await sessions.resume(phone)).toBeUndefined();
  expect((await sessions.resume(laptop)).account.id).toBe(ada);
});

test('neither a stored digest nor a token with another id in it logs anyone in', async () => {
  const { fakebook, members } = await openNetwork();
  const [ada, ben] = await members('Ada', 'Ben');
  const token = await fakebook.accounts.sessions.start(ada);
  const { id } = await fakebook.accounts.sessions.resume(token);
  for (const wrong of [id, `${ada}.${id}`, token.replace(`${ada}.`, `${ben}.`), '']) {
    expect(await fakebook.accounts.sessions.resume(wrong)).toBeUndefined();
  }
});
