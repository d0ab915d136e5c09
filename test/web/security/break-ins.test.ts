import { expect, test } from 'vitest';
import { Forbidden } from '../../../src/fakebook/model/errors.ts';
import { createLog } from '../../../src/platform/log.ts';
import { PASSWORD } from '../../support/fakebook.ts';
import { openSite } from '../../support/site.ts';
import { openSiteWithMail } from '../../support/smtp.ts';

const password = 'three quiet herons';
const ticketIn = (link) => link.split('=')[1];

const addPasskey = ({ redis, keys }, { id: memberId }, id) =>
  redis.hset(keys.passkeys(memberId), id, JSON.stringify({ id, name: `Key ${id}`, addedAt: Date.now() }));

test('a reset shows the passkeys, and removes all but those that are ticked', async () => {
  const site = await openSite();
  const { resets, passkeys } = site.fakebook.accounts.security;
  const ada = await site.member('Ada');
  for (const id of ['mine', 'theirs']) await addPasskey(site, ada, id);
  const link = await resets.makeLink(ada.id);
  const page = await site.visitor().opens(link);
  expect(page.words).toMatch(/Key mine.*Key theirs/);
  expect(page.texts('[checked]')).toEqual([]);
  await addPasskey(site, ada, 'late');

  const form = { ticket: ticketIn(link), keep: 'mine' };
  const refused = await site.visitor().sends('/reset/password', { ...form, password: 'short' });
  expect(refused.html.querySelector('[checked]').getAttribute('value')).toBe('mine');
  expect(await passkeys.list(ada.id)).toHaveLength(3);
  await site.visitor().does('/reset/password', { ...form, password });
  expect(await passkeys.list(ada.id)).toMatchObject([{ id: 'mine' }]);
});

test('a reset ends whatever else an intruder left', async () => {
  const site = await openSiteWithMail();
  const { security, sessions } = site.fakebook.accounts;
  const { alerts } = site.fakebook.notifications;
  const ada = await site.member('Ada');
  await addPasskey(site, ada, 'theirs');
  const [calendar] = /\/calendar\/[\w-]+\/events.ics/.exec((await ada.sends('/events/subscription')).source);
  const [{ id: sessionId }] = await sessions.list(ada.id);
  await site.redis.hset(site.keys.pushSubscriptions(ada.id), sessionId, '{}');
  await ada.does('/settings/email', { email: 'intruder@example.com', password: PASSWORD });
  const { ticket } = await site.smtp.mailTo('intruder@example.com');
  const left = async () => [
    (await security.passkeys.list(ada.id)).length > 0,
    (await site.visitor().opens(calendar)).status === 200,
    (await alerts.push.subscriptions(ada.id)).size > 0,
    (await security.credentials.emailFor(ticket)) !== undefined,
    await security.knownDevices.knows(ada.id, /device=([^;]+)/.exec(ada.cookie)[1]),
  ];
  expect(await left()).toEqual(Array(5).fill(true));
  await security.resets.complete(ticketIn(await security.resets.makeLink(ada.id)), password);
  expect(await left()).toEqual(Array(5).fill(false));
});

test('an admin’s reset ends the links that were made in their name', async () => {
  const { fakebook, members } = await openSite();
  const { resets } = fakebook.accounts.security;
  const [ada, ben] = await members('Ada', 'Ben');
  const ticket = ticketIn(await fakebook.admin.resetLink(ada.id, ben.id));
  expect(await resets.isLive(ticket)).toBe(true);
  await resets.complete(ticketIn(await resets.makeLink(ada.id)), password);
  expect(await resets.isLive(ticket)).toBe(false);
});

test('where there is mail, no caller gets an admin a reset link', async () => {
  const { fakebook, members } = await openSiteWithMail();
  const [ada, ben] = await members('Ada', 'Ben');
  await expect(fakebook.admin.resetLink(ada.id, ben.id)).rejects.toThrow(Forbidden);
  await expect(fakebook.accounts.security.resets.makeLink(ben.id, ada.id)).rejects.toThrow(Forbidden);
  expect((await fakebook.admin.auditLog(ada.id)).items).toEqual([]);
});

test('failed logins are logged, with nothing that was typed', async () => {
  const lines = [];
  const log = createLog(undefined, { write: (line) => lines.push(JSON.parse(line)) });
  const site = await openSite({}, { log });
  const ada = await site.member('Ada');
  const visitor = site.visitor();
  await visitor.sends('/login', { email: ada.email, password: 'xylophone' });
  await visitor.sends('/LOGIN/', { email: 'xylophone', password: 'xylophone' });
  await site.redis.hset(site.keys.secondFactor(ada.id), 'secret', 'JBSWY3DPEHPK3PXP');
  await visitor.does('/login', { email: ada.email, password: PASSWORD });
  await visitor.sends('/login/code', { code: 'xylophone' });
  await visitor.sends('/login/passkey', { ticket: 'xylophone', credential: 'xylophone' });
  await ada.sends('/settings/delete', { password: 'xylophone' });

  expect(lines.map(({ msg, factor, memberId, address }) => [msg, factor, memberId, address])).toEqual([
    ['login failed', 'password', ada.id, '127.0.0.1'],
    ['login failed', 'password', undefined, '127.0.0.1'],
    ['login failed', 'code', ada.id, '127.0.0.1'],
    ['login failed', 'passkey', undefined, '127.0.0.1'],
    ['password check failed', undefined, ada.id, undefined],
  ]);
  expect(JSON.stringify(lines)).not.toMatch(/xylophone|@/);
});
