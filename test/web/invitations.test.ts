import { expect, test } from 'vitest';
import { atOnce, PASSWORD } from '../support/fakebook.ts';
import { asPage, openSite } from '../support/site.ts';
import { openSiteWithMail } from '../support/smtp.ts';

const ROSE = 'Rose Adler <rose@example.org>';

const ticked = (page) =>
  page.html.querySelectorAll('[name=person][checked]').map((box) => box.getAttribute('value'));
const codesOn = (page) => page.texts('.invitation-cards .address').map((link) => link.split('/').pop());
const lastPart = (path) => path.split('/').pop();

const joins = (site, invitation, email = 'new@example.org') =>
  site.visitor().sends('/signup', { name: 'New', email, password: PASSWORD, invitation });

const uploads = async (member, name, bytes, people = '') =>
  asPage(await member.agent.post('/invitations/preview').field({ people }).attach('list', bytes, name));

const letMembersInvite = (site, membersMayInvite = true) =>
  site.fakebook.system.network.change({ name: 'Ours', signup: 'invite', membersMayInvite });

async function cardsFor(member, ...person) {
  const path = await member.does('/invitations/lists', { person, by: 'print' });
  return { path, codes: codesOn(await member.opens(path)) };
}

test('the preview accounts for every line, and keeps what was typed', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  await cardsFor(ada, 'Early <early@example.org>');
  const people = `${ROSE}\nRose Adler <ROSE@example.org>\nMax Adler <rose@example.org>\nBen <${ben.email}>\nearly@example.org\nTom, tom@example\n555 0100\nGrandpa`;
  const page = await ada.sends('/invitations/preview', { people });
  expect(ticked(page)).toEqual([ROSE, 'Grandpa']);
  expect(page.texts('.tick strong')).toEqual([
    'Listed twice',
    'Same address as someone else. Tick for a card',
    'Already a member',
    'Already invited',
    'Not a valid address. Tick for a card',
  ]);
  expect(page.texts('.skipped-lines li')).toEqual(['555 0100']);
  expect(page.texts('textarea[name=people]')).toEqual([people]);

  const refused = await ada.sends('/invitations/lists', { people, person: ROSE, by: 'mail' });
  expect(refused.refusal).toContain('sends no mail');
  expect([ticked(refused), refused.texts('textarea[name=people]')]).toEqual([[ROSE], [people]]);
});

test('a file is read beside what was typed, and can then be corrected as text', async () => {
  const ada = await (await openSite()).member('Ada');
  const csv = Buffer.from('\ufeffVorname\tName\tE-Mail\r\nJürgen\tWeiß\tj@example.org\r\n', 'utf16le');
  const page = await uploads(ada, 'class.csv', csv, 'Grandpa');
  expect(ticked(page)).toEqual(['Grandpa', 'Jürgen Weiß <j@example.org>']);
  const [people] = page.texts('textarea[name=people]');
  expect(ticked(await ada.sends('/invitations/preview', { people }))).toEqual(ticked(page));
});

test('a workbook, an empty list and too long a list are each refused with the cause', async () => {
  const ada = await (await openSite()).member('Ada');
  const workbook = await uploads(ada, 'class.xlsx', Buffer.from('PK\x03\x04'), 'Grandpa');
  expect(workbook.refusal).toMatch(/class\.xlsx.*Save it as CSV/);
  expect(workbook.texts('#people')).toEqual(['Grandpa']);
  expect((await ada.sends('/invitations/preview', { people: ' \n' })).refusal).toContain('at least one');

  const person = Array.from({ length: 501 }, (_, n) => `<p${n}@example.org>`);
  expect((await ada.sends('/invitations/preview', { people: person.join('\n') })).refusal).toContain('500');
  expect((await ada.sends('/invitations/lists', { person, by: 'print' })).refusal).toContain('500');
  await ada.does('/invitations/lists', { person: person.slice(1), by: 'print' });
  expect((await ada.opens('/invitations')).words).toContain('500 people yet to join');
});

test('a double click mails each address once, a link that works once, and the others get a card', async () => {
  const site = await openSiteWithMail({}, { signup: 'invite' });
  const ada = await site.member('Ada Okafor');
  const { queue } = site.fakebook.system.tasks;
  const form = { person: [ROSE, 'Grandpa', '<max@example.org>'], by: 'mail', submission: 'one' };
  const [path, again] = await atOnce(2, () => ada.does('/invitations/lists', form));
  expect(again).toBe(path);

  const mail = await site.smtp.mailTo('rose@example.org');
  const code = lastPart(mail.link);
  expect(mail.subject).toBe('Ada Okafor invites you to Fakebook');
  expect(mail.text).toContain('Hello Rose Adler,');
  await site.smtp.mailTo('max@example.org');
  await ada.does('/invitations/lists', form);
  await site.settle();
  expect((await queue.getDelayed()).filter(({ name }) => name === 'mail-invitation')).toEqual([]);
  expect(site.smtp.inbox).toEqual([]);
  const page = await ada.opens(path);
  expect([page.words.match(/Mailed/g).length, page.texts('.invitation-cards h2')]).toEqual([2, ['Grandpa']]);

  const { invitations } = site.fakebook.admin;
  expect(await invitations.find(code)).toMatchObject({ name: 'Rose Adler', email: 'rose@example.org' });
  expect((await joins(site, code)).status).toBe(303);
  expect((await joins(site, code, 'other@example.org')).status).toBe(403);
  expect(JSON.stringify(await site.redis.hgetall(site.keys.invitation(code)))).not.toMatch(/rose/i);
  expect((await ada.opens(path)).words).toContain('1 person has joined');
});

test('mails are paced, their jobs name nobody, and one that fails leaves a card', async () => {
  const site = await openSiteWithMail();
  const ada = await site.member('Ada');
  const { queue } = site.fakebook.system.tasks;
  const person = ['bounce', 'b', 'c', 'd'].map((name) => `Rose <${name}@example.org>`);
  const path = await ada.does('/invitations/lists', { person, by: 'mail' });
  await expect.poll(async () => (await ada.opens(path)).words).toContain('Could not be mailed');
  const [code] = codesOn(await ada.opens(path));

  const jobs = (await queue.getJobs(['delayed', 'active'])).filter(({ name }) => name === 'mail-invitation');
  expect(jobs.find(({ data }) => data.position === 3).opts.delay).toBe(3000);
  expect(JSON.stringify(jobs)).not.toMatch(new RegExp(`Rose|@example|${code}`));
});

test('names and addresses go when a list is revoked, expires or loses its maker', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  await letMembersInvite(site);
  const [revoked, erased] = [await cardsFor(ada, ROSE), await cardsFor(ben, ROSE)];
  const stored = await site.keysLike('invitation[^s]*');
  expect(stored).toHaveLength(4);
  for (const key of stored) expect(await site.redis.ttl(key)).toBeCloseTo(30 * 86_400, -2);

  const { upkeep } = site.fakebook.admin.invitations;
  const download = await upkeep.export(ben.id);
  expect(download.invitations).toMatchObject([{ name: 'Rose Adler', email: 'rose@example.org' }]);
  expect(JSON.stringify(download)).not.toContain(erased.codes[0]);

  await ada.does(`${revoked.path}/revoke`);
  await ada.does(`/admin/members/${ben.id}/remove`, { password: PASSWORD });
  await expect.poll(() => site.keysLike('invitation*')).toEqual([]);
});

test('a member’s invitation works only while members may invite and the member is active', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  await letMembersInvite(site);
  const code = lastPart(await ben.does('/invitations', { days: 7, uses: 2 }));
  await letMembersInvite(site, false);
  expect([(await joins(site, code)).status, (await ben.opens('/invitations')).status]).toEqual([403, 404]);
  await letMembersInvite(site);
  await ada.does(`/admin/members/${ben.id}/suspend`);
  expect((await joins(site, code)).status).toBe(403);
  await ada.does(`/admin/members/${ben.id}/restore`);
  expect((await joins(site, code)).status).toBe(303);
  expect((await site.fakebook.profiles.get(ben.id, ben.id)).friends.count).toBe(1);
});

test('a former admin’s invitation does not live on as a member’s', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  await letMembersInvite(site);
  await ada.does(`/admin/members/${ben.id}/promote`, { password: PASSWORD });
  const code = lastPart(await ben.does('/invitations', { days: 365, uses: 1000 }));
  await ada.does(`/admin/members/${ben.id}/demote`);
  expect((await joins(site, code)).status).toBe(403);
});

test('a member sees only their own invitations, and cannot tell whose address has an account', async () => {
  const site = await openSite();
  const [ada, ben, cy] = await site.members('Ada', 'Ben', 'Cy');
  await letMembersInvite(site);
  await cardsFor(cy, ROSE);
  const page = await ben.sends('/invitations/preview', { people: `${cy.email}\n${ROSE}` });
  expect(ticked(page)).toEqual([`<${cy.email}>`, ROSE]);
  expect((await cardsFor(ben, ...ticked(page))).codes).toHaveLength(2);
  expect((await ben.opens('/invitations')).texts('main .row')).toHaveLength(1);
  expect((await ada.opens('/invitations')).words).toMatch(/From Ben.*From Cy/);
});

test('a member’s invitations are few, short and not made too often', async () => {
  const site = await openSite({ rateLimits: true });
  const [, ben] = await site.members('Ada', 'Ben');
  await letMembersInvite(site);
  expect((await ben.sends('/invitations', { days: 31, uses: 1 })).refusal).toContain('1 to 30');
  await ben.does('/invitations', { days: 7, uses: 18 });
  const list = { person: ['A', 'B'], by: 'print', submission: 'one' };
  expect((await ben.sends('/invitations/lists', { ...list, person: ['A', 'B', 'C'] })).refusal).toContain(
    'room for 2',
  );
  expect(await ben.does('/invitations/lists', list)).toBe(await ben.does('/invitations/lists', list));
  const answers = await atOnce(6, () => ben.sends('/invitations', { days: 1, uses: 1 }));
  expect(answers.map(({ status }) => status).sort()).toEqual([422, 422, 422, 422, 422, 429]);
});
