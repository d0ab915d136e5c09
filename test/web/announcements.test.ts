import { expect, test } from 'vitest';
import { gatherContents } from '../../src/fakebook/operations/downloads/contents.ts';
import { openSite } from '../support/site.ts';

const TO_ALL = { audience: 'members', announce: 'yes' };

const kindsFor = async (site, { id }) => (await site.fakebook.notifications.list(id)).map(({ kind }) => kind);

test('an admin’s announcement is pinned and notified, even to strangers, until it is ended', async () => {
  const site = await openSite();
  const [ada, ben, cy] = await site.members('Ada', 'Ben', 'Cy');
  const notice = await ada.posts('Gate code', TO_ALL);
  const later = await ben.posts('Hello', { audience: 'members' });
  await site.settle();
  for (const path of ['/', '/everyone']) expect((await ben.opens(path)).postIds).toEqual([notice, later]);
  expect((await ben.opens('/notifications')).words).toContain('Ada has an announcement for all members');

  await ben.does(`/posts/${notice}/read`);
  expect((await ben.opens('/')).texts('.announcement-line bdi')).toEqual(['Gate code']);
  const readers = await ada.opens(`/posts/${notice}/readers`);
  expect([readers.texts('#confirmed .name'), readers.texts('#awaited .name')]).toEqual([['Ben'], ['Cy']]);

  await ada.does(`/posts/${notice}/unannounce`);
  await site.settle();
  expect((await cy.opens('/everyone')).postIds).toEqual([later, notice]);
  expect(await kindsFor(site, cy)).toEqual([]);
});

test('a group’s announcement notifies its members once, and nobody else', async () => {
  const site = await openSite();
  const [ada, ben, cy] = await site.members('Ada', 'Ben', 'Cy');
  const path = await ben.does('/groups', { name: 'Club', privacy: 'open' });
  await cy.does(`${path}/join`);
  const notice = await ben.posts('Boots', { group: 1, announce: 'yes' });
  await ben.does(`/posts/${notice}/pin`);
  const later = await cy.posts('Hello', { group: 1 });
  await site.settle();
  expect((await cy.opens(path)).postIds).toEqual([notice, later]);
  expect([await kindsFor(site, ada), await kindsFor(site, cy)]).toEqual([[], ['announcement']]);
  expect((await cy.sends('/posts', { text: 'Me too', group: 1, announce: 'yes' })).status).toBe(403);
});

test('a refused announcement says why, and hands the words back', async () => {
  const site = await openSite();
  const [ada, ben] = await site.members('Ada', 'Ben');
  const narrow = await ada.sends('/posts', { text: 'Gate code', announce: 'yes' });
  expect(narrow.refusal).toContain('must be for all members');
  expect(narrow.texts('textarea')).toContain('Gate code');
  expect((await ben.sends('/posts', { text: 'Hear me', ...TO_ALL })).refusal).toContain('made by admins');
});

test('a scheduled announcement waits for its time, and only an admin is offered the mark', async () => {
  const site = await openSite();
  const [ada, ben, cy] = await site.members('Ada', 'Ben', 'Cy');
  await ada.posts('Soon', { ...TO_ALL, publishAt: new Date(Date.now() + 3_600_000).toISOString() });
  const post = await cy.posts('Hello', { audience: 'members' });
  await site.settle();
  expect((await ada.opens('/everyone')).words).toContain('Make it an announcement');
  const page = await ben.opens('/everyone');
  expect([page.postIds, await kindsFor(site, ben)]).toEqual([[post], []]);
  expect(page.words).not.toMatch(/announce/i);
});

test('a confirmation is in its member’s download, and goes with them or with the post', async () => {
  const site = await openSite({}, { deletionGraceDays: 0 });
  const { fakebook, redis, keys } = site;
  const [ada, ben, cy] = await site.members('Ada', 'Ben', 'Cy');
  const notice = await ada.posts('Gate code', TO_ALL);
  for (const member of [ben, cy]) await member.does(`/posts/${notice}/read`);
  const { sections } = await gatherContents(fakebook.system.upkeep, ben.id);
  expect(sections.announcementsRead).toEqual([{ postId: notice }]);

  await fakebook.accounts.deletion.leave(ben.id);
  await site.settle();
  expect(await redis.smembers(keys.readBy(notice))).toEqual([String(cy.id)]);
  await ada.does(`/posts/${notice}/delete`);
  await site.settle();
  expect(await fakebook.check()).toEqual([]);

  expect(await redis.exists(keys.readBy(notice))).toBe(1);
  await redis.del(keys.trashed(notice));
  expect(await fakebook.check()).toContain(`Post ${notice} is gone, but the list of who read it is not.`);
  await fakebook.rebuild();
  expect(await redis.exists(keys.readBy(notice))).toBe(0);
});
