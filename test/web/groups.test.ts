import { expect, test } from 'vitest';
import { PASSWORD } from '../support/fakebook.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

test('a closed group is listed and asked into; its posts reach feeds, and leaving ends that at once', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  const group = await ada.does('/groups', { name: 'Choir', privacy: 'closed' });
  const post = await ada.posts('Rehearsal', { group: 1, audience: 'members' });
  await ben.does(`${group}/join`);
  expect((await ben.opens('/search?q=choi')).words).toContain('Choir');
  expect((await ben.opens(group)).words).not.toContain('Rehearsal');
  expect((await ada.opens('/notifications')).words).toContain('Ben asked to join Choir');

  await ada.does(`${group}/people/${ben.id}/approve`);
  const own = await ben.posts('Hello', { group: 1 });
  expect((await ben.opens('/')).postIds).toEqual([own, post]);
  expect((await ben.opens(`/users/${ada.id}`)).postIds).toEqual([]);
  await ben.does(`${group}/leave`);
  for (const path of ['/', group, '/search?q=rehearsal']) expect((await ben.opens(path)).postIds).toEqual([]);
  const refused = await ben.sends('/posts', { text: 'Too late', group: 1 });
  expect([refused.status, refused.texts('#unsent'), refused.texts('#composer')]).toEqual([
    403,
    ['Too late'],
    [],
  ]);
});

test('a secret group shows only to the invited, and vanishes again with the invitation', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const group = await ada.does('/groups', { name: 'Surprise', privacy: 'secret' });
  await ada.posts('Surprise for @Ben', { group: 1 });
  await site.settle();
  const traces = async () => {
    const pages = ['/', '/groups', '/search?q=surpr', '/notifications', `/users/${ada.id}`, group];
    return (await Promise.all(pages.map((path) => ben.opens(path)))).filter(({ words }) =>
      words.includes('Surprise'),
    ).length;
  };
  expect(await traces()).toBe(0);
  await ada.does(`${group}/invite`, { members: ben.id });
  expect(await traces()).toBe(4);
  await ada.does(`${group}/people/${ben.id}/remove`);
  expect(await traces()).toBe(0);
  expect((await ada.sends(`${group}/edit`, { name: 'Surprise', privacy: 'open' })).refusal).toContain(
    'not less',
  );
});

test('moderators pin, delete and ban, even someone who blocked them, but cannot touch an owner', async () => {
  const site = await openSite();
  const [ada, mod, ben] = await site.members('Ada', 'Mod', 'Ben');
  const group = await ada.does('/groups', { name: 'Club', privacy: 'open' });
  for (const member of [mod, ben]) await member.does(`${group}/join`);
  await ada.does(`${group}/people/${mod.id}/moderator`);
  const [rules, spam, news] = [
    await ada.posts('Rules', { group: 1 }),
    await ben.posts('Spam', { group: 1 }),
    await ben.posts('News', { group: 1 }),
  ];
  await mod.does(`/posts/${rules}/pin`);
  await mod.does(`/posts/${spam}/delete`);
  expect((await ben.opens(group)).postIds).toEqual([rules, news]);

  await ben.does(`/users/${mod.id}/block`);
  await mod.does(`${group}/people/${ben.id}/ban`);
  expect((await ben.sends(`${group}/join`)).status).toBe(403);
  await mod.does(`${group}/people/${ben.id}/expel`);
  await site.settle();
  expect((await ada.opens(group)).postIds).toEqual([rules]);
  expect((await mod.sends(`${group}/people/${ada.id}/remove`)).status).toBe(403);
  await ada.does(`${group}/delete`);
  await site.settle();
  expect(await site.keysLike('group:1:*')).toEqual([]);
  expect(await site.fakebook.check()).toEqual([]);
});

test('the list of people offers each viewer only what the rules let them do', async () => {
  const [ada, mod, ben] = await (await openSite()).members('Ada', 'Mod', 'Ben');
  const group = await ada.does('/groups', { name: 'Club', privacy: 'open' });
  for (const member of [mod, ben]) await member.does(`${group}/join`);
  await ada.does(`${group}/people/${mod.id}/moderator`);
  const offers = async (viewer, { id }) =>
    (await viewer.opens(`${group}/people`)).texts(`form[action^="${group}/people/${id}/"]`);
  const removal = ['Remove from the group', 'Ban'];
  expect(await offers(ada, mod)).toEqual(['Make an owner', 'Make an ordinary member', ...removal]);
  expect([await offers(mod, ben), await offers(mod, ada), await offers(ben, mod)]).toEqual([removal, [], []]);
});

test('deleting all of a banned member’s posts asks first, and does not name one who blocked the asker', async () => {
  const [ada, ben] = await (await openSite()).members('Ada', 'Ben');
  const group = await ada.does('/groups', { name: 'Club', privacy: 'open' });
  await ada.does(`${group}/people/${ben.id}/ban`);
  const expel = `${group}/people/${ben.id}/expel`;
  const banned = await ada.opens(`${group}/people/banned`);
  expect(banned.texts(`a[href="${expel}"]`)).toEqual(['Delete all their posts here']);
  expect((await ada.opens(expel)).texts(`form[action="${expel}"] h1`)).toEqual(['Delete all posts by Ben?']);
  await ben.does(`/users/${ada.id}/block`);
  expect((await ada.opens(expel)).texts('h1')).toEqual(['Delete all posts by this member?']);
});

test('each member chooses how much they hear of a group', async () => {
  const site = await openSite();
  const [ada, ...others] = await site.members('Ada', 'All', 'Mine', 'None');
  const group = await ada.does('/groups', { name: 'Club', privacy: 'open' });
  for (const [index, member] of others.entries()) {
    await member.does(`${group}/join`);
    await member.does(`${group}/level`, { level: ['all', 'mine', 'none'][index] });
  }
  await ada.posts('News', { group: 1 });
  await ada.posts('Hello @All, @Mine and @None', { group: 1 });
  await site.settle();
  expect(await Promise.all(others.map(async (member) => (await member.badges()).notifications))).toEqual([
    2, 1, 0,
  ]);
});

test('an invitation link leads a newcomer straight into a group', async () => {
  const site = await openSite({}, { signup: 'invite' });
  const ada = await site.member('Ada');
  const group = await ada.does('/groups', { name: 'Class 4B', privacy: 'secret' });
  const invitation = (await ada.does('/admin/invitations', { days: 1, uses: 1, groupId: 1 }))
    .split('/')
    .pop();
  const ben = site.visitor();
  expect(
    await ben.does('/signup', { name: 'Ben', email: 'ben@example.com', password: PASSWORD, invitation }),
  ).toBe(group);
  await ben.posts('Hello', { group: 1 });
});

test('friends add to an album, for the audience that it has', async () => {
  const site = await openSite();
  const [ada, ben, cy] = await site.friends('Ada', 'Ben', 'Cy');
  const bensFriend = await site.member('Di');
  await ben.befriends(bensFriend);
  const photo = [['a.jpg', await samplePhoto({ width: 60, height: 40 })]];
  const album = (await ada.uploads('/albums/new', photo, { title: 'Summer' })).location;
  await ben.uploads(album, photo);
  const { photos } = await cy.opens(album);
  expect(photos).toHaveLength(2);
  expect((await cy.opens('/albums')).words).toContain('Summer');
  for (const path of [album, ...photos]) expect((await bensFriend.opens(path)).status).toBe(404);
  expect((await ada.sends('/posts/1/edit', { audience: 'me' })).status).toBe(422);
});

test('answers follow a moved event to the nearest date, and go when their member leaves the group', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  const { events } = site.fakebook;
  const group = await ada.does('/groups', { name: 'Club', privacy: 'open' });
  await ben.does(`${group}/join`);
  const dayIn = (days) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);
  const walk = { title: 'Walk', zone: 'UTC', repeat: 'weekly' };
  const id = await events.create(ada.id, { ...walk, date: dayIn(2), groupId: 1 });
  await events.answer(ben.id, id, 'going', dayIn(9));
  await events.edit(ada.id, id, { ...walk, date: dayIn(8) });
  const guests = async () => (await ada.opens(`/events/${id}?date=${dayIn(8)}`)).words;
  expect(await guests()).toContain('Ben');
  await ben.does(`${group}/leave`);
  expect(await guests()).not.toContain('Ben');
});

test('changing a password ends the calendar subscription', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  await site.fakebook.events.subscriptions.start(ada.id);
  await site.fakebook.accounts.security.credentials.changePassword(ada.id, {
    password: PASSWORD,
    newPassword: 'three quiet herons',
  });
  expect(await site.fakebook.events.subscriptions.has(ada.id)).toBe(false);
});
