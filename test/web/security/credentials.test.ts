import { expect, test } from 'vitest';
import { PASSWORD } from '../../support/fakebook.ts';
import { openSite } from '../../support/site.ts';
import { openSiteWithMail } from '../../support/smtp.ts';
import { turnOnTwoStep } from '../../support/two-step.ts';

const NEW_PASSWORD = 'three quiet herons';

async function anotherDevice(site, { email }) {
  const device = site.visitor();
  await device.does('/login', { email, password: PASSWORD });
  return device;
}

const isLoggedIn = async (client) => (await client.opens('/friends')).status === 200;

test('a new password needs the old one, and ends other sessions and reset links', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const phone = await anotherDevice(site, ada);
  const link = await site.fakebook.accounts.security.resets.makeLink(ada.id);

  const refused = await ada.sends('/settings/password', { password: 'a guess', newPassword: NEW_PASSWORD });
  expect(refused.refusal).toBe('That is not your password.');
  expect(refused.source).not.toContain(NEW_PASSWORD);

  await ada.does('/settings/password', { password: PASSWORD, newPassword: NEW_PASSWORD });
  expect([await isLoggedIn(ada), await isLoggedIn(phone)]).toEqual([true, false]);
  expect((await phone.opens(link)).status).toBe(410);
  await phone.does('/login', { email: ada.email, password: NEW_PASSWORD });
});

test('very common passwords are refused with the reason', async () => {
  const ada = await (await openSite()).member('Ada');
  for (const newPassword of ['password', 'Password1', '12345678', 'qwertyuiop', 'zzzzzzzzz']) {
    const { refusal } = await ada.sends('/settings/password', { password: PASSWORD, newPassword });
    expect(refusal, newPassword).toContain('most common passwords');
  }
  await ada.does('/settings/password', { password: PASSWORD, newPassword: 'fakebook-demo' });
});

test('a member can end any of their devices, and nobody else can', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  const phone = await anotherDevice(site, ada);
  const { html } = await ada.opens('/settings/security');
  const end = html.querySelector('[data-device] form[action$="/end"]').getAttribute('action');
  await ben.does(end);
  expect(await isLoggedIn(phone)).toBe(true);
  await ada.does(end);
  expect([await isLoggedIn(ada), await isLoggedIn(phone)]).toEqual([true, false]);
});

test('an address changes once it is confirmed there, and the old one is told', async () => {
  const site = await openSiteWithMail();
  const ada = await site.member('Ada');
  await ada.does('/settings/email', { email: 'New@example.com', password: PASSWORD });
  const { ticket } = await site.smtp.mailTo('new@example.com');
  expect((await site.visitor().opens(`/email/confirm?ticket=${ticket}`)).words).toContain('new@example.com');
  expect(await site.fakebook.accounts.idByEmail('new@example.com')).toBeUndefined();

  await site.visitor().does('/email/confirm', { ticket });
  expect((await site.smtp.mailTo(ada.email)).subject).toContain('address was changed');
  expect(await site.fakebook.accounts.idByEmail(ada.email)).toBeUndefined();
  await anotherDevice(site, { email: 'new@example.com' });
});

test('of two members who confirm one address at once, one gets it', async () => {
  const site = await openSiteWithMail();
  const tickets = [];
  for (const member of await site.members('Ada', 'Ben')) {
    await member.does('/settings/email', { email: 'both@example.com', password: PASSWORD });
    tickets.push((await site.smtp.mailTo('both@example.com')).ticket);
  }
  const answers = await Promise.all(
    tickets.map((ticket) => site.visitor().sends('/email/confirm', { ticket })),
  );
  expect(answers.map(({ status }) => status).sort()).toEqual([303, 410]);
  expect(await site.fakebook.check()).toEqual([]);
});

test('with no mail, the password alone changes the address', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  expect((await ada.sends('/settings/email', { email: 'new@example.com', password: 'a guess' })).status).toBe(
    422,
  );
  await ada.does('/settings/email', { email: 'new@example.com', password: PASSWORD });
  await anotherDevice(site, { email: 'new@example.com' });
});

test('a download holds no secret, and erasing leaves no way to log in', async () => {
  const { fakebook, member, keysLike } = await openSite();
  const ada = await member('Ada');
  const { secret } = await turnOnTwoStep(ada);
  await fakebook.accounts.security.resets.makeLink(ada.id);
  const download = JSON.stringify(await fakebook.accounts.security.upkeep.export(ada.id));
  expect(download).toContain('"hasTwoStepLogin":true');
  expect(download).not.toMatch(new RegExp(`${secret}|[\\da-f]{64}`));

  await fakebook.accounts.security.upkeep.erase(ada.id);
  const left = await keysLike('');
  expect(left.filter((key) => /token|session|ticket|factor|recovery|devices/.test(key))).toEqual([]);
});
