import { expect, test } from 'vitest';
import { apiFor } from '../../support/api.ts';
import { openSite } from '../../support/site.ts';

const idsIn = (items) => items.map(({ id }) => Number(id));

test('a friend request is notified, listed and accepted', async () => {
  const site = await openSite();
  const [ada, ben] = [await site.member('Ada'), await site.member('Ben')];
  const [adas, bens] = [await apiFor(site, ada), await apiFor(site, ben)];
  await adas.post(`/friends/${ben.id}/request`);
  await site.settle();

  const unread = [
    { kind: 'request', isUnread: true, text: expect.stringMatching(/^Ada.* sent you a friend request$/) },
  ];
  expect(await bens.all('/notifications')).toMatchObject(unread);
  expect((await bens.post('/notifications/read')).body.items).toMatchObject(unread);
  expect(await bens.all('/notifications')).toMatchObject([{ isUnread: false }]);

  expect(idsIn(await adas.all('/friends/sent'))).toEqual([ben.id]);
  expect(await bens.all('/friends/received')).toMatchObject([{ id: String(ada.id), standing: 'asking' }]);
  await bens.post(`/friends/${ada.id}/accept`);
  expect(idsIn(await adas.all('/friends'))).toEqual([ben.id]);
  expect((await adas.get(`/members/${ben.id}`)).body).toMatchObject({ standing: 'friend', friendCount: 1 });
});

test('no address or birthday is given with a member', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  await site.fakebook.profiles.birthdays.set(ada.id, { day: 9, month: 3, year: 1961 });
  const bens = await apiFor(site, ben);
  for (const path of ['/members', `/members/${ada.id}`, '/friends', '/search/members?q=Ada']) {
    const { source } = await bens.get(path);
    expect(source, path).toContain('Ada');
    expect(source, path).not.toMatch(/@|1961|birth/i);
  }
});

test('search finds posts, comments and messages, within its filters', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const post = await ada.posts('Picnic on Sunday');
  await ben.comments(post, 'I love a picnic');
  await site.fakebook.messages.sendTo(ada.id, ben.id, { text: 'Bring the picnic rug' });
  await site.settle();
  const bens = await apiFor(site, ben);
  expect(idsIn(await bens.all('/search/posts?q=picnic'))).toEqual([post]);
  expect(await bens.all(`/search/posts?q=picnic&authorId=${ben.id}`)).toEqual([]);
  expect(await bens.all('/search/posts?q=picnic&until=2020-01-01T00:00:00Z')).toEqual([]);
  expect(await bens.all('/search/comments?q=picnic')).toMatchObject([
    { postId: String(post), text: 'I love a picnic' },
  ]);
  expect(await bens.all('/search/messages?q=picnic')).toMatchObject([
    { id: '1', text: 'Bring the picnic rug' },
  ]);
});

test('an admin suspends and restores a member, and makes and revokes an invitation', async () => {
  const site = await openSite();
  const [ada, ben] = [await site.member('Ada'), await site.member('Ben')];
  const [admin, bens] = [await apiFor(site, ada, { isAdmin: true }), await apiFor(site, ben)];
  await admin.post(`/admin/members/${ben.id}/suspend`);
  expect(await admin.all('/admin/members')).toMatchObject([{ isSuspended: true }, { isAdmin: true }]);
  expect((await bens.get('/me')).status).toBe(401);
  await admin.post(`/admin/members/${ben.id}/restore`);
  expect(await admin.all('/admin/members?q=Ben')).toMatchObject([{ isSuspended: false }]);

  const refused = await admin.post('/admin/invitations', { uses: 0, days: 7 });
  expect(refused.body).toMatchObject({ code: 'out-of-range', field: 'uses' });
  const { body: made } = await admin.post('/admin/invitations', { uses: 3, days: 7 });
  expect(await admin.all('/admin/invitations')).toEqual([made]);
  expect((await site.visitor().opens(new URL(made.link).pathname)).status).toBe(200);
  await admin.delete(`/admin/invitations/${made.code}`);
  expect(await admin.all('/admin/invitations')).toEqual([]);
});
