import { expect, test } from 'vitest';
import { FORMAT } from '../../src/fakebook/storage/format.ts';
import { newFolder } from '../support/backups.ts';
import { openNetwork } from '../support/fakebook.ts';
import { listen } from '../support/live.ts';
import { openSite } from '../support/site.ts';

const TO_ALL = { audience: 'members' };

/** Four members, of whom none is another's friend. */
async function openStrangers() {
  const site = await openSite();
  const [ada, ben, cy, di] = await site.members('Ada', 'Ben', 'Cy', 'Di');
  const becomes = (kind) => ada.does('/admin', { name: 'Ours', signup: 'open', kind });
  return { site, ada, ben, cy, di, becomes };
}

const startsAt = (page) => page.html.querySelector('[name=audience] [selected]').getAttribute('value');

test('a family’s feed has every post to all members, old ones too, and no other of a stranger’s', async () => {
  const { site, ada, ben, cy, becomes } = await openStrangers();
  await ada.befriends(cy);
  const expected = [];
  for (let n = 0; n < 12; n++) expected.push(await ben.posts('All', TO_ALL), await cy.posts('Both', TO_ALL));
  const forFriends = await ben.posts('Friends');
  await site.settle();
  expect((await ada.opens('/')).postIds).toHaveLength(12);

  await becomes('family');
  const first = await ada.opens('/');
  const rest = await ada.opens(first.next);
  expect([...first.postIds, ...rest.postIds].sort((a, b) => a - b)).toEqual(expected);
  expect((await ada.opens(`/posts/${forFriends}`)).status).toBe(404);
  expect((await ada.opens(`/posts/${await ben.posts('No audience')}`)).status).toBe(404);

  await becomes('community');
  expect((await ada.opens('/')).postIds).toHaveLength(12);
});

test('mutes and blocks hold in a family’s feed, in Everyone and in the list of members', async () => {
  const { ada, ben, cy, di, becomes } = await openStrangers();
  await becomes('family');
  const [wanted] = [
    await ben.posts('Hi', TO_ALL),
    await cy.posts('Hi', TO_ALL),
    await di.posts('Hi', TO_ALL),
  ];
  await ada.does(`/users/${cy.id}/mute`);
  await di.does(`/users/${ada.id}/block`);
  for (const path of ['/', '/everyone']) expect((await ada.opens(path)).postIds).toEqual([wanted]);
  expect((await ada.opens('/members')).texts('main .name')).toEqual(['Ada', 'Ben', 'Cy']);
});

test('a family hears at once of a post to all members, and a community does not', async () => {
  const { site, ada, ben, becomes } = await openStrangers();
  const stream = await listen(site, ada);
  await ben.posts('Quietly', TO_ALL);
  await site.settle();
  expect((await ada.opens('/feed/offer')).source).not.toContain('new post');
  expect(stream.of('feed')).toEqual([]);

  await becomes('family');
  await ben.posts('Aloud', TO_ALL);
  await stream.hears({ kind: 'feed' });
  expect((await ada.opens('/feed/offer')).source).toContain('2 new posts');
});

test('forms and the menu follow the kind, though they are cached', async () => {
  const { ben, becomes } = await openStrangers();
  for (const [kind, audience, people] of [
    ['community', 'friends', '/friends'],
    ['family', 'members', '/members'],
    ['community', 'friends', '/friends'],
  ]) {
    await becomes(kind);
    for (const path of ['/', '/albums/new', '/events/new'])
      expect(startsAt(await ben.opens(path)), `${kind} ${path}`).toBe(audience);
    expect((await ben.opens('/')).texts(`.navigation [href="${people}"] span`)).toContain('People');
    expect((await ben.opens('/members')).words.includes('Add friend')).toBe(kind === 'community');
  }
});

test('a refused post does not come back for a wider audience', async () => {
  const { ben, becomes } = await openStrangers();
  await becomes('family');
  for (const fields of [{}, { audience: 'friends' }])
    expect(startsAt(await ben.sends('/posts', { text: '', ...fields }))).toBe('friends');
});

test('in a family anyone can be added to a conversation or a group, unless they refuse it', async () => {
  const { ada, ben, cy, di, becomes } = await openStrangers();
  const start = (...others) => ben.sends('/messages/new', { members: others.map(({ id }) => id).join() });
  expect((await start(ada, cy)).status).toBe(403);

  await becomes('family');
  const group = await ben.does('/groups', { name: 'Cousins', privacy: 'secret' });
  for (const path of ['/messages/new', `${group}/invite`])
    expect((await ben.opens(path)).texts('.choices bdi')).toEqual(['Ada', 'Cy', 'Di']);
  const { location: chat } = await start(ada, cy);
  expect((await cy.opens(chat)).status).toBe(200);

  await di.does('/settings/privacy', { messagesFrom: 'friends' });
  expect((await ben.sends(`${chat}/add`, { members: di.id })).status).toBe(403);
  await cy.does(`/users/${ben.id}/block`);
  expect((await start(ada, cy)).status).toBe(404);
});

test('a newcomer is greeted until their first post, and an empty feed leads to something to read', async () => {
  const { ada, ben } = await openStrangers();
  const shared = await ada.posts('Hello all', TO_ALL);
  const first = await ben.opens('/');
  expect(first.texts('.newcomer h2')).toEqual(['Welcome, Ben']);
  expect((await ben.opens(first.html.querySelector('#latest').getAttribute('src'))).postIds).toEqual([
    shared,
  ]);
  await ben.posts('Hello');
  expect((await ben.opens('/')).texts('.newcomer, #latest')).toEqual([]);
});

test('the posts to all members are listed by an upgrade, checked by doctor and mended by rebuild', async () => {
  const dataDir = newFolder();
  const { fakebook: before, redis, keys, prefix, member, settle } = await openNetwork({ dataDir });
  const ada = await member('Ada');
  const { id } = await before.posts.publish(ada, { text: 'Hello', audience: 'members' });
  const secret = await before.posts.publish(ada, { text: 'Psst', audience: 'me' });
  await settle();
  const key = keys.sharedShelf('posts');
  await redis.del(key);
  await redis.set(keys.format, 2);
  const { fakebook } = await openNetwork({ dataDir, prefix });
  expect(await redis.get(keys.format)).toBe(String(FORMAT));
  expect((await fakebook.feeds.everyone(ada)).items).toMatchObject([{ id }]);

  await redis.zrem(key, id);
  await redis.zadd(key, 1, secret.id);
  expect(await fakebook.check()).toHaveLength(2);
  await fakebook.rebuild();
  expect(await redis.zrange(key, '0', '-1')).toEqual([String(id)]);
});
