import { expect, test } from 'vitest';
import { listen } from '../support/live.ts';
import { openSite } from '../support/site.ts';

test('after a block, neither finds a trace of the other on any page, nor hears of them live', async () => {
  const site = await openSite();
  const [host, ada, ben] = await site.friends('Host', 'Adalind', 'Benedict');
  await ada.befriends(ben);
  const post = await host.posts('Party');
  const chat = await host.does('/messages/new', { members: [ada.id, ben.id] });
  for (const [one, other] of [
    [ada, ben],
    [ben, ada],
  ]) {
    await one.does(`/posts/${await other.posts('Hello all', { audience: 'members' })}/like`);
    await one.comments(post, 'Hello');
    await one.does(`/posts/${post}/like`);
    await one.does(`/users/${other.id}/messages`, { text: 'Hello' });
    await one.does(chat, { text: 'Hello' });
  }
  await site.settle();
  await ada.does(`/users/${ben.id}/block`);

  const pages = [
    '/',
    `/posts/${post}`,
    `/posts/${post}/likes`,
    '/friends',
    `/users/${host.id}/friends`,
    '/notifications',
    '/messages',
    chat,
  ];
  for (const [viewer, name] of [
    [ada, 'Benedict'],
    [ben, 'Adalind'],
  ]) {
    for (const path of [
      ...pages,
      '/search?q=hello',
      `/search?q=${name.slice(0, 3)}`,
      `/search/mentions?q=${name.slice(0, 3)}`,
    ]) {
      expect((await viewer.opens(path)).source, path).not.toContain(name);
    }
  }
  expect(await ada.badges()).toEqual({ requests: 0, messages: 0, notifications: 0 });

  const stream = await listen(site, ada);
  await ben.comments(post, 'Hey @Adalind');
  await ben.does(chat, { text: 'Psst' });
  await ben.sends(`${chat}/typing`);
  await site.settle();
  expect(await ada.badges()).toEqual({ requests: 0, messages: 0, notifications: 0 });
  await host.does(chat, { text: 'Marker' });
  await stream.hears({ unread: expect.objectContaining({ text: 'Marker' }) });
  expect(JSON.stringify(stream.events)).not.toMatch(/Benedict|Psst/);

  await ada.does(`/users/${ben.id}/unblock`);
  expect((await ada.opens('/messages')).words).toContain('Benedict');
  expect((await site.fakebook.profiles.get(ada.id, ben.id)).standing).toBe('stranger');
  expect(await site.fakebook.check()).toEqual([]);
});

test('a block can take along what the other wrote on one’s own profile, and nothing else', async () => {
  const site = await openSite();
  const [ada, ben, cy] = await site.friends('Ada', 'Ben', 'Cy');
  await ben.posts('Rude', { wall: ada.id });
  await ben.comments(await ada.posts('Mine'), 'Rude');
  const own = await ben.posts('His own', { audience: 'members' });
  await ada.does(`/users/${ben.id}/block`, { tidy: 'yes' });
  await site.settle();
  expect((await cy.opens(`/users/${ada.id}`)).words).toMatch(/^(?!.*Rude).*Mine/);
  expect((await cy.opens(`/posts/${own}`)).status).toBe(200);
});

test('a muted friend leaves the feed, and a muted thread or conversation the badges', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const [his, hers] = [await ben.posts('His'), await ada.posts('Hers')];
  const chat = await ada.does(`/users/${ben.id}/messages`, { text: 'Hi' });
  for (const path of [`/users/${ben.id}`, `/posts/${hers}`, chat]) await ada.does(`${path}/mute`);
  await ben.comments(hers, 'Hello');
  await ben.does(chat, { text: 'Hello' });
  await site.settle();
  expect((await ada.opens('/')).postIds).toEqual([hers]);
  expect((await ada.opens(`/users/${ben.id}`)).postIds).toEqual([his]);
  expect(await ada.badges()).toMatchObject({ messages: 0, notifications: 0 });

  for (const path of [`/users/${ben.id}`, chat]) await ada.does(`${path}/unmute`);
  expect((await ada.opens('/')).postIds).toEqual([hers, his]);
  expect((await ada.badges()).messages).toBe(1);
});

test('a member chooses who may message them, in old conversations too, and a refused text is kept', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const stan = await site.member('Stan');
  const chat = await stan.does(`/users/${ada.id}/messages`, { text: 'Hi' });
  await ada.does('/settings/privacy', { messagesFrom: 'friends' });
  const refused = await stan.sends(chat, { text: 'Again' });
  expect([refused.status, refused.refusal, refused.texts('textarea')]).toEqual([
    403,
    'Ada takes messages only from friends.',
    ['Again'],
  ]);
  await ben.does(`/users/${ada.id}/messages`, { text: 'Hi' });
  await ada.does('/settings/privacy', { messagesFrom: 'nobody' });
  expect((await ben.sends('/messages/new', { name: 'Us', members: ada.id })).status).toBe(403);
});
