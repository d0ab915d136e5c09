import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openNetwork, PASSWORD } from '../support/fakebook.ts';
import { samplePhoto } from '../support/images.ts';
import { startRedis } from '../support/redis.ts';
import { openSite } from '../support/site.ts';
import { unzip } from '../support/zip.ts';

const photo = [['a.jpg', await samplePhoto({ width: 60, height: 40 })]];

/** Zed puts the word "zebra" in every place that a member can write, among things that others wrote. */
async function livedIn(site) {
  const [ada, zed, cy] = await site.friends('Ada', 'Zebra', 'Cy');
  await zed.befriends(cy);
  await zed.does('/settings/profile', { name: 'Zebra', about: 'zebra about' });
  await zed.uploads('/settings/picture', photo);
  await zed.uploads('/posts', photo, { text: 'zebra post <b>', alt: 'zebra alt', audience: 'members' });
  await zed.posts('zebra wall', { wall: ada.id });
  await ada.posts('On his wall', { wall: zed.id });
  const post = await ada.posts('Her post');
  await ada.does(`/posts/${post}/comments/${await zed.comments(post, 'zebra comment')}`, {
    text: 'Her reply',
  });
  await zed.does(`/posts/${post}/like`, { reaction: 'love' });
  await zed.does(`/posts/${post}/report`, { text: 'zebra reason' });
  await cy.does('/posts/1/report');
  const direct = await ada.does(`/users/${zed.id}/messages`, { text: 'Her message' });
  await zed.uploads(direct, photo, { text: 'zebra message' });
  const chat = await zed.does('/messages/new', { name: 'zebra chat', members: [ada.id, cy.id] });
  await zed.does(chat, { text: 'zebra in chat' });
  await zed.does(`${chat}/leave`);
  await ada.does(chat, { text: 'After he left' });
  const group = await zed.does('/groups', { name: 'Club', privacy: 'open' });
  await ada.does(`${group}/join`);
  await zed.posts('zebra in group', { group: 1, options: 'zebra one\nzebra two' });
  await zed.does(`/posts/${await ada.posts('Her poll', { options: 'Yes\nNo' })}/vote`, { option: 0 });
  await zed.posts('zebra later', { publishAt: new Date(Date.now() + 86_400_000).toISOString() });
  await zed.does('/albums/new', { title: 'zebra album' });
  await zed.does(`/posts/${post}/save`);
  await zed.does('/settings/dates', { day: 29, month: 2 });
  await zed.does(`/users/${cy.id}/block`);
  for (const member of [zed, ada]) await member.does('/settings/download');
  await site.settle();
  return { ada, zed, post, direct, chat };
}

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true }).flatMap((entry) =>
    entry.isFile() ? join(entry.parentPath, entry.name) : [],
  );

test('a download has all that is a member’s, a page that needs no network, and no secret', async () => {
  const site = await openSite();
  const { zed } = await livedIn(site);
  const files = await unzip((await zed.agent.get('/settings/download').responseType('blob')).body);
  const [json, page] = [String(files['fakebook.json']), String(files['index.html'])];
  for (const what of ['about', 'post', 'alt', 'wall', 'comment', 'message', 'in chat', 'in group', 'later']) {
    for (const text of [json, page]) expect(text).toContain(`zebra ${what}`);
  }
  expect(JSON.parse(json)).toMatchObject({
    friends: ['Ada'],
    blocked: ['Cy'],
    reactions: [{ reaction: 'love' }],
    groups: [{ name: 'Club' }],
    votes: [{ options: ['Yes'] }],
    profile: { birthday: '--02-29' },
  });
  expect(json).toContain('Her message');
  expect(json).not.toMatch(/After he left|Her post|\$2b\$/);
  expect(page).not.toMatch(/https?:|<b>/);
  const photos = Object.keys(files).filter((name) => name.startsWith('photos/'));
  expect(photos).toHaveLength(3);
  for (const name of photos)
    expect([page.includes(name), String(files[name].subarray(8, 12))]).toEqual([true, 'WEBP']);
});

test('a deleted account is hidden at once, and comes back whole with a login in the grace period', async () => {
  const site = await openSite();
  const { ada, zed } = await livedIn(site);
  await zed.does('/settings/delete', { password: PASSWORD });
  expect((await ada.opens('/')).source).not.toMatch(/zebra/i);
  const [erasure] = (await site.fakebook.system.tasks.queue.getDelayed()).filter(
    ({ name }) => name === 'erase-member',
  );
  expect(erasure.delay / 86_400_000).toBeCloseTo(14);

  await zed.does('/login', { email: zed.email, password: PASSWORD });
  await erasure.promote();
  await site.settle();
  expect((await ada.opens('/')).words).toContain('zebra post');
});

test('after the grace period, nothing that they wrote is in Redis or on disk, and others’ pages work', async () => {
  const redis = await startRedis();
  onTestFinished(() => redis.remove());
  const site = await openSite({}, { redisUrl: redis.url, deletionGraceDays: 0 });
  const { ada, zed, post, direct, chat } = await livedIn(site);
  const [, redisFolder] = Object.entries(await site.redis.config('GET', 'dir')).map(([, value]) => value);
  // Compression would hide text from the scan.
  await site.redis.config('SET', 'rdbcompression', 'no');
  const traces = () =>
    filesIn(redisFolder).filter((file) => /zebra|member2@/i.test(readFileSync(file, 'latin1')));
  expect(traces()).not.toEqual([]);

  await zed.does('/settings/delete', { password: PASSWORD });
  await site.settle();
  await expect.poll(traces).toEqual([]);
  expect(filesIn(site.dataDir)).toEqual([]);
  expect(await site.redis.keys(`${site.prefix}uid:${zed.id}*`)).toEqual([]);
  expect(await site.fakebook.check()).toEqual([]);

  expect((await ada.opens(`/posts/${post}`)).source).toMatch(/data-like-count="0".*Her reply/s);
  expect((await ada.opens(direct)).words).toMatch(/Former member.*Her message/);
  for (const path of [
    '/',
    chat,
    '/messages',
    '/notifications',
    '/friends',
    '/admin/reports',
    '/admin/members',
    '/groups/1/edit',
  ])
    expect((await ada.opens(path)).status).toBe(200);
  await site.visitor().does('/signup', { name: 'Again', email: zed.email, password: PASSWORD });
});

test('an erased owner’s group passes to an active member, or failing that to a suspended one', async () => {
  const { fakebook, members, settle } = await openNetwork();
  const { groups } = fakebook;
  const { memberships, reader: groupReader } = fakebook.groups;
  const [admin, ada, ben, cy] = await members('Admin', 'Ada', 'Ben', 'Cy');
  const club = await groups.create(ada, { name: 'Club', privacy: 'open' });
  const pair = await groups.create(ada, { name: 'Pair', privacy: 'open' });
  for (const group of [club, pair]) await memberships.join(ben, group);
  await memberships.join(cy, club);
  await fakebook.admin.change(admin, ben, 'suspended');
  await fakebook.admin.change(admin, ada, 'removed');
  await settle();
  expect((await groupReader.get(cy, club)).standing).toBe('owner');
  await fakebook.admin.change(admin, ben, 'restored');
  expect((await groupReader.get(ben, pair)).standing).toBe('owner');
});

test('an erased member is no longer in a thread’s mutes, nor in what others were told', async () => {
  const { fakebook, friends, settle, keysLike } = await openNetwork();
  const [ada, ben] = await friends('Ada', 'Ben');
  const { id } = await fakebook.posts.publish(ada, { text: 'Hello' });
  await fakebook.posts.reactions.like(ben, id, 'love');
  await fakebook.safety.mutes.muteThread(ben, id, true);
  await settle();
  const traces = async () => [
    await fakebook.system.store.redis.smembers(fakebook.system.store.keys.mutedBy(id)),
    (await keysLike('notification:like*')).length,
  ];
  expect(await traces()).toEqual([[String(ben)], 1]);
  await fakebook.admin.change(ada, ben, 'removed');
  await settle();
  expect(await traces()).toEqual([[], 0]);
});
