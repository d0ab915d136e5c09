import { expect, test } from 'vitest';
import { atOnce, openNetwork, PASSWORD } from '../support/fakebook.ts';
import { samplePhoto } from '../support/images.ts';
import { listen } from '../support/live.ts';
import { openSite } from '../support/site.ts';

const newcomer = (n, invitation) => ({
  name: `New ${n}`,
  email: `new${n}@example.com`,
  password: PASSWORD,
  invitation,
});

test('the guide leads the first member to name the network, shut it to strangers and invite people', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  expect((await ada.opens('/')).words).toContain('Set up your network');
  expect(await ada.does('/admin', { name: 'The Okafors', signup: 'invite' })).toContain('/admin/invitations');
  expect((await ada.opens('/')).words).not.toContain('Set up your network');
  expect((await site.visitor().opens('/')).texts('title')).toEqual(['The Okafors']);
  expect((await site.visitor().sends('/signup', newcomer(0))).status).toBe(403);

  const page = await ada.opens(await ada.does('/admin/invitations', { days: 7, uses: 2 }));
  expect(page.html.querySelector('[role=img] svg')).not.toBeNull();
  const { pathname } = new URL(page.texts('#link')[0]);
  const code = (await site.visitor().opens(pathname)).html
    .querySelector('[name=invitation]')
    .getAttribute('value');
  const answers = await atOnce(5, (n) => site.visitor().sends('/signup', newcomer(n, code)));
  expect(answers.map(({ status }) => status).sort()).toEqual([303, 303, 403, 403, 403]);
  expect((await site.fakebook.profiles.get(ada.id, ada.id)).friends.count).toBe(2);
  expect((await site.visitor().opens(pathname)).refusal).toContain('used up');
});

test('an invitation stops working when it expires, is revoked, or the network closes', async () => {
  const site = await openSite({}, { signup: 'invite' });
  const ada = await site.member('Ada');
  const [expired, revoked, shut] = await atOnce(3, () =>
    site.fakebook.admin.invitations.create(ada.id, { days: 2, uses: 5 }),
  );
  expect(await site.redis.ttl(site.keys.invitation(expired))).toBeCloseTo(2 * 86_400, -2);
  await site.redis.pexpire(site.keys.invitation(expired), 0);
  await ada.does(`/admin/invitations/${revoked}/revoke`);
  for (const code of [expired, revoked])
    expect((await site.visitor().sends('/signup', newcomer(1, code))).status).toBe(403);
  await ada.does('/admin', { name: 'Ours', signup: 'closed' });
  expect((await site.visitor().sends('/signup', newcomer(1, shut))).status).toBe(403);
});

test('of the environment and the browser, the later change wins', async () => {
  const { fakebook, member, prefix } = await openNetwork({ signup: 'invite' });
  await fakebook.admin.changeSettings(await member('Ada'), { name: 'Ours', signup: 'open' });
  const restartedWith = async (signup) =>
    (await openNetwork({ prefix, signup })).fakebook.system.network.settings();
  expect(await restartedWith('invite')).toMatchObject({ name: 'Ours', signup: 'open' });
  expect(await restartedWith('closed')).toMatchObject({ name: 'Ours', signup: 'closed' });
});

test('there is always an admin, even when two step down at once', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  for (const action of ['demote', 'suspend', 'remove'])
    expect((await ada.sends(`/admin/members/${ada.id}/${action}`, { password: PASSWORD })).status).toBe(403);
  expect((await ada.sends('/settings/delete', { password: PASSWORD })).refusal).toContain('needs an admin');
  await ada.does(`/admin/members/${ben.id}/promote`, { password: PASSWORD });
  await Promise.all([ada, ben].map((admin) => admin.sends(`/admin/members/${admin.id}/demote`)));
  expect(await site.redis.scard(site.keys.admins)).toBe(1);
});

test('a suspension takes effect at once, is logged, and can be lifted', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const post = await ben.posts('Hello');
  const stream = await listen(site, ben);
  const logIn = () => ben.sends('/login', { email: ben.email, password: PASSWORD });
  await ada.does(`/admin/members/${ben.id}/suspend`);
  await stream.hears({ kind: 'end' });
  expect([(await ben.opens('/friends')).status, (await ada.opens(`/posts/${post}`)).status]).toEqual([
    303, 404,
  ]);
  expect((await logIn()).refusal).toContain('suspended');
  expect((await ada.opens('/admin/members?q=be')).words).toContain('Suspended');

  await ada.does(`/admin/members/${ben.id}/restore`);
  expect([(await logIn()).status, (await ada.opens(`/posts/${post}`)).status]).toEqual([303, 200]);
  expect((await ada.opens('/admin/audit')).words).toMatch(
    /Ada lifted the suspension of Ben.*Ada suspended Ben/,
  );
});

test('an admin sees what was reported, as it was, and nothing around it', async () => {
  const site = await openSite();
  const admin = await site.member('Ada');
  const [ben, cy] = await site.friends('Ben', 'Cy');
  const post = await cy.posts('Kind post');
  const comment = await ben.comments(post, 'Rude comment');
  const chat = await ben.does(`/users/${cy.id}/messages`, { text: 'Kind message' });
  await ben.does(chat, { text: 'Rude message' });
  const rudePost = await ben.posts('Rude post');
  for (const path of [`/posts/${post}/comments/${comment}`, `${chat}/2`, `/posts/${rudePost}`])
    await cy.does(`${path}/report`, { text: 'Please look' });
  await ben.does(`/posts/${rudePost}/edit`, { text: 'Rude, edited' });

  const queue = await admin.opens('/admin/reports');
  expect(queue.texts('blockquote').sort()).toEqual(['Rude comment', 'Rude message', 'Rude post']);
  expect(queue.words).not.toContain('Kind');
  expect((await admin.badges()).notifications).toBe(1);
  for (const form of queue.html.querySelectorAll('form[action$="/remove"]'))
    await admin.does(form.getAttribute('action'));
  await site.settle();
  for (const path of ['/', chat]) expect((await cy.opens(path)).words).toMatch(/^(?!.*Rude).*Kind/);
  expect((await admin.opens('/admin/reports')).words).toContain('No reports');
});

test('an admin’s reset link lets a member back in', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  const link = new URL(
    (await ada.sends(`/admin/members/${ben.id}/reset`, { password: PASSWORD })).texts('#link')[0],
  );
  const page = await site.visitor().opens(link.pathname + link.search);
  const form = page.html.querySelector('main form');
  const hidden = form
    .querySelectorAll('[type=hidden]')
    .map((input) => [input.getAttribute('name'), input.getAttribute('value')]);
  await site
    .visitor()
    .does(form.getAttribute('action'), { ...Object.fromEntries(hidden), password: 'three quiet herons' });
  expect(await site.fakebook.accounts.authenticate(ben.email, 'three quiet herons')).toBe(ben.id);
});

test('the health page counts activity, and a failed job can be retried from it', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  await ada.comments(await ada.posts('Hello'), 'Hello');
  let tries = 0;
  const flaky = site.fakebook.system.tasks.define('flaky', async () => {
    if (++tries === 1) throw new Error('Out of luck');
  });
  await flaky.enqueue({}, { attempts: 1 });
  await expect
    .poll(async () => (await ada.opens('/admin/health')).words)
    .toMatch(/1 post\s*1 comment\s*0 messages.*1 failed job.*Out of luck/);
  await ada.does(
    (await ada.opens('/admin/health')).html.querySelector('form[action$=retry]').getAttribute('action'),
  );
  await expect.poll(() => tries).toBe(2);
});

test('a reset link dies when its maker stops being an admin, and a leaving member cannot dodge a suspension', async () => {
  const site = await openSite();
  const [ada, dan] = await site.members('Ada', 'Dan');
  const password = PASSWORD;
  expect((await ada.sends(`/admin/members/${dan.id}/promote`, { password: 'a wrong guess' })).status).toBe(
    422,
  );
  await ada.does(`/admin/members/${dan.id}/promote`, { password });
  const link = new URL((await dan.sends(`/admin/members/${ada.id}/reset`, { password })).texts('#link')[0]);
  await dan.does('/settings/delete', { password });
  expect((await site.visitor().opens(link.pathname + link.search)).status).toBe(410);
  await ada.does(`/admin/members/${dan.id}/suspend`);
  expect((await dan.sends('/login', { email: dan.email, password })).refusal).toContain('suspended');
});

test('a reported photo outlives its post until the report is closed', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  await ben.uploads('/posts', [['a.jpg', await samplePhoto({ width: 60, height: 40 })]]);
  await ada.does('/posts/1/report');
  await ben.does('/posts/1/delete', { forGood: 'on' });
  await site.settle();
  const { html } = await ada.opens('/admin/reports');
  expect((await ada.opens(html.querySelector('.evidence').getAttribute('src'))).status).toBe(200);
  await ada.does(html.querySelector('form[action$=dismiss]').getAttribute('action'));
  for await (const name of site.fakebook.system.files.list('photos')) expect.fail(name);
});
