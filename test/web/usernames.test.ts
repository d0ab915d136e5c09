import { expect, test } from 'vitest';
import { DAY } from '../../src/platform/time/units.ts';
import { atOnce, PASSWORD } from '../support/fakebook.ts';
import { openSite } from '../support/site.ts';
import { openSiteWithMail } from '../support/smtp.ts';

const password = PASSWORD;

async function invitingSite<Site extends Awaited<ReturnType<typeof openSite>>>(opening: Promise<Site>) {
  const site = await opening;
  const ada = await site.member('Ada');
  const invitation = await site.fakebook.admin.invitations.create(ada.id, { days: 1, uses: 50 });
  const signUp = (form) => site.visitor().sends('/signup', { name: 'Rose', password, invitation, ...form });

  async function joins(username: string) {
    const client = site.visitor();
    await client.does('/signup', { name: 'Rose', username, password, invitation });
    client.id = await site.fakebook.accounts.idByLogin(username);
    return client;
  }

  async function problems() {
    await site.settle();
    return site.fakebook.check();
  }

  return { ...site, ada, invitation, signUp, joins, problems };
}

test.each([
  ['Rose', 'rose'],
  ['Anne-Marie O’Neil', 'anne.marie.oneil'],
  ['Бабушка', 'бабушка'],
  ['奶奶', '奶奶'],
  ['दादी', 'दादी'],
  ['علی‌رضا', 'علیرضا'],
  ['🌹', 'member'],
])('%s joins with only a name, is shown the login name %s, and logs in with it', async (name, username) => {
  const { visitor, invitation } = await invitingSite(openSite());
  const newcomer = visitor();
  const page = await newcomer.opens(await newcomer.does('/signup', { name, password, invitation }));
  expect(page.texts('.login-name')).toEqual([username]);
  await visitor().does('/login', { email: ` ${username.toUpperCase()} `, password });
});

test('namesakes who join at once each get a login name of their own', async () => {
  const { signUp, fakebook, ada, problems } = await invitingSite(openSite());
  await atOnce(4, () => signUp({ surname: 'Okafor' }));
  const { items } = await fakebook.admin.members(ada.id, 'rose');
  expect(items.map(({ username }) => username).sort()).toEqual(['rose', 'rose.okafor', 'rose2', 'rose3']);
  expect(await problems()).toEqual([]);
});

test('a login name is taken in every case and Unicode form', async () => {
  const { joins, signUp } = await invitingSite(openSite());
  await joins('José');
  for (const username of ['JOSÉ', 'Jose\u0301', 'ｊｏｓｅ', 'jo\u200bse']) {
    expect((await signUp({ username })).refusal).toMatch(/already has that login name\. “jos(é|e)2” is free/);
  }
});

test.each(['two words', 'rose@example.com', '...', '\u0301', 'x'.repeat(41)])(
  'the login name %j is refused, and comes back in the form',
  async (username) => {
    const { status, html } = await (await invitingSite(openSite())).signUp({ username });
    expect([status, html.querySelector('[aria-invalid]').getAttribute('value')]).toEqual([422, username]);
  },
);

test('without a good invitation, an address is needed and no login name is suggested', async () => {
  const { signUp, visitor, fakebook } = await invitingSite(openSite());
  expect((await signUp({ username: 'rose', invitation: '' })).refusal).toContain('Enter an e-mail address');
  expect((await signUp({ username: 'rose', invitation: 'a-guess' })).status).toBe(403);
  expect((await visitor().sends('/signup/username', { name: 'Rose' })).status).toBe(403);
  expect(await fakebook.accounts.count()).toBe(1);
});

test('an invitation that names someone fills in the form', async () => {
  const { redis, keys, invitation, visitor } = await invitingSite(openSite());
  const details = { name: 'Rose Okafor', email: 'rose@example.com' };
  await redis.hset(keys.invitation(invitation), details);
  const { html } = await visitor().opens(`/join/${invitation}`);
  const values = ['name', 'surname', 'email', 'username'].map((id) =>
    html.querySelector(`#${id}`).getAttribute('value'),
  );
  expect(values).toEqual(['Rose', 'Okafor', 'rose@example.com', 'rose']);
});

test('another spelling of a login name earns no more guesses', async () => {
  const { joins, visitor } = await invitingSite(openSite({ rateLimits: true }));
  await joins('rose');
  await atOnce(10, () => visitor().sends('/login', { email: 'rose', password: 'a guess' }));
  expect((await visitor().sends('/login', { email: 'RÓSE', password })).status).toBe(429);
});

test('doctor misses a lost login name, and rebuild brings it back', async () => {
  const { joins, redis, keys, fakebook, problems, visitor } = await invitingSite(openSite());
  const rose = await joins('Rose');
  await redis.del(keys.username('rose'));
  expect(await problems()).toEqual([`Member ${rose.id} cannot be found by login name.`]);
  await fakebook.rebuild();
  expect(await problems()).toEqual([]);
  await visitor().does('/login', { email: 'rose', password });
});

test('a member who comes back is not erased, and one who is removed frees their login name', async () => {
  const { joins, visitor, fakebook, ada, settle, keysLike } = await invitingSite(openSite());
  const rose = await joins('rose');
  await rose.does('/settings/delete', { password });
  await settle();
  await visitor().does('/login', { email: 'rose', password });
  const waiting = await fakebook.system.tasks.queue.getJobs(['delayed']);
  await waiting.find(({ name }) => name === 'erase-member').promote();
  await settle();
  expect((await fakebook.accounts.own(rose.id))?.username).toBe('rose');

  await fakebook.admin.change(ada.id, rose.id, 'removed');
  await settle();
  expect(await keysLike('username:*')).toEqual([]);
});

test('where there is mail, the admin resets a member with no address, until they add one', async () => {
  const { joins, ada, visitor, smtp } = await invitingSite(openSiteWithMail());
  const rose = await joins('rose');
  const member = `/admin/members/${rose.id}`;
  expect((await ada.opens(member)).words).toContain('They forgot their password');
  const [link] = (await ada.sends(`${member}/reset`, { password })).texts('#link');
  const ticket = new URL(link).searchParams.get('ticket');
  const renewed = { password: 'three quiet herons' };
  await visitor().does('/reset/password', { ticket, ...renewed });

  await rose.does('/login', { email: 'rose', ...renewed });
  await rose.does('/settings/email', { email: 'rose@example.com', ...renewed });
  await rose.does('/email/confirm', { ticket: (await smtp.mailTo('rose@example.com')).ticket });
  for (const email of ['rose', 'rose@example.com']) await visitor().does('/login', { email, ...renewed });
  expect((await ada.sends(`${member}/reset`, { password })).status).toBe(403);
});

test('a member with no address is sent no mail, and their download has their login name', async () => {
  const { joins, ada, fakebook, smtp, settle } = await invitingSite(openSiteWithMail());
  const rose = await joins('rose');
  expect((await rose.opens('/settings/alerts')).words).toContain('first add an e-mail address');
  await rose.does('/settings/alerts', { missed: 'on', digest: 'daily' });
  await ada.does(`/users/${rose.id}/messages`, { text: 'Hello' });
  await settle();
  await fakebook.notifications.alerts.mail.sendDue(rose.id, Date.now() + 2 * DAY);
  expect(smtp.inbox).toEqual([]);
  const { profile } = await fakebook.system.upkeep[0].export(rose.id, String);
  expect(profile).toMatchObject({ username: 'rose', email: undefined });
});

test.each([
  ['Mary Ann Evans', 'Mary Ann', 'Evans', 'mary.ann'],
  ['Inés de la Cruz', 'Inés', 'de la Cruz', 'inés'],
  ['Rose', 'Rose', '', 'rose'],
])('a card for %s fills in the name, surname and login name', async (name, ...expected) => {
  const { fakebook, ada, visitor } = await invitingSite(openSite());
  const { lists } = fakebook.admin.invitations;
  const [{ code }] = await lists.get(ada.id, await lists.create(ada.id, { people: [{ name }], by: 'print' }));
  const { html } = await visitor().opens(`/join/${code}`);
  const filledIn = (field) => html.getElementById(field).getAttribute('value') ?? '';
  expect(['name', 'surname', 'username'].map(filledIn)).toEqual(expected);
});
