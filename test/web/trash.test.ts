import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { gatherContents } from '../../src/fakebook/operations/downloads/contents.ts';
import { DAY } from '../../src/platform/time/units.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const photos = [['a.jpg', await samplePhoto({ width: 60, height: 40 })]];

/** Ada, Ben and Cy are friends, and all in the admin's group. */
async function scene() {
  const site = await openSite({}, { deletionGraceDays: 0 });
  const admin = await site.member('Admin');
  const [ada, ben, cy] = await site.friends('Ada', 'Ben', 'Cy');
  const group = await admin.does('/groups', { name: 'Club', privacy: 'open' });
  for (const member of [ada, ben, cy]) await member.does(`${group}/join`);

  async function act(member, verb, post, form = {}) {
    await member.does(`/posts/${post}/${verb}`, form);
    await site.settle();
  }
  const statusFor = async (member, post) => (await member.opens(`/posts/${post}`)).status;

  async function expectInOrder() {
    await site.settle();
    expect(await site.fakebook.check()).toEqual([]);
  }
  return { site, admin, ada, ben, cy, group, act, statusFor, expectInOrder };
}

test('a deleted post is gone for others at once, and comes back whole without telling anyone again', async () => {
  const { site, ada, ben, act, expectInOrder } = await scene();
  await ada.uploads('/posts', photos, { text: 'Picnic with @Ben?', options: 'Yes\nNo' });
  await ben.comments(1, 'Bring a rug');
  await act(ben, 'like', 1);
  await act(ben, 'vote', 1, { option: 0 });
  await act(ben, 'save', 1);
  const before = await site.fakebook.posts.reader.get(ben.id, 1);
  const [image] = (await ben.opens('/posts/1')).photos;
  expect((await ben.badges()).notifications).toBeGreaterThan(0);
  const unread = async () => (await site.fakebook.notifications.list(ben.id)).filter((one) => one.unread);
  const others = (await unread()).length - 1;

  const lists = [
    '/',
    '/posts/1',
    '/saved',
    '/search?q=picnic',
    '/notifications',
    `/users/${ada.id}`,
    '/trash',
  ];
  async function showing() {
    const pages = await Promise.all(lists.map((path) => ben.opens(path)));
    return lists.filter((_, index) => pages[index].words.includes('Picnic with'));
  }
  await act(ada, 'delete', 1);
  expect((await ben.badges()).notifications).toBe(others);
  expect(await showing()).toEqual([]);
  expect((await ben.opens('/search?q=rug')).words).not.toContain('Bring a');
  expect((await ben.opens(image)).status).toBe(404);
  expect((await ada.opens('/trash')).words).toMatch(/Picnic with.*1 photo 30 days left/);
  await expectInOrder();

  await act(ada, 'restore', 1);
  expect(await unread()).toEqual([]);
  expect((await ben.opens('/search?q=rug')).words).toContain('Bring a');
  expect(await showing()).toEqual(lists.slice(0, -1));
  expect({ ...(await site.fakebook.posts.reader.get(ben.id, 1)), serial: 0 }).toEqual({
    ...before,
    serial: 0,
  });
  expect((await ben.opens(image)).status).toBe(200);
  expect((await ada.opens('/trash')).words).toContain('The trash is empty');
  await expectInOrder();
});

test('without scripts, the page that a post was deleted from offers Undo, once; a double click loses nothing', async () => {
  const { site, ada, group } = await scene();
  const post = await ada.posts('Oops', { group: 1 });
  for (const _ of [1, 2])
    expect((await ada.sends(`/posts/${post}/delete`, {}, { Referer: site.url + group })).location).toBe(
      group,
    );
  const undo = (await ada.opens(group)).html.querySelector('.undo form').getAttribute('action');
  expect((await ada.opens(group)).words).not.toContain('Undo');
  for (const _ of [1, 2]) expect(await ada.does(undo)).toBe(`/posts/${post}`);
  expect((await ada.opens(group)).postIds).toEqual([post]);
});

test.each([
  ['left the group', { group: 1 }, ({ ada, group }) => ada.does(`${group}/leave`)],
  ['the group has gone', { group: 1 }, ({ admin, group }) => admin.does(`${group}/delete`)],
  ['unfriended the wall', { wall: 3 }, ({ ada, ben }) => ben.does(`/friends/${ada.id}/remove`)],
])('a post comes back for its author alone, without others’ comments: %s', async (_, place, lose) => {
  const made = await scene();
  const { ada, ben, cy, act, statusFor, expectInOrder } = made;
  const post = await ada.posts('Hello', place);
  await ben.comments(post, 'Between ourselves');
  await act(ada, 'delete', post);
  await lose(made);
  expect((await ada.opens('/trash')).words).toContain('will come back as Only me');
  await act(ada, 'restore', post);
  expect([await statusFor(ada, post), await statusFor(ben, post), await statusFor(cy, post)]).toEqual([
    200, 404, 404,
  ]);
  expect((await ada.opens(`/posts/${post}`)).words).not.toContain('Between ourselves');
  await expectInOrder();
});

test('a scheduled post that missed its time in the trash is not sent out by restoring it', async () => {
  const { site, ada, ben, act, statusFor } = await scene();
  const { id } = await site.fakebook.posts.publish(ada.id, { text: 'Later', publishAt: Date.now() + DAY });
  await act(ada, 'delete', id);
  await act(ada, 'restore', id);
  expect((await ada.opens('/scheduled')).postIds).toEqual([id]);
  await act(ada, 'delete', id);
  await rewriteTrashed(site, id, { publishedAt: Date.now() - 1 });
  await act(ada, 'restore', id);
  expect([await statusFor(ada, id), await statusFor(ben, id)]).toEqual([200, 404]);
});

test.each([{}, { group: 1 }])(
  'an album in %o brings back what others added and have not changed',
  async (place) => {
    const { site, ada, ben, cy, act, statusFor, expectInOrder } = await scene();
    const album = await ada.does('/albums/new', { title: 'Trip', ...place });
    for (const member of [ada, ben, ben, ben]) await member.uploads(album, photos);
    const [own, untouched, edited, trashed] = [2, 3, 4, 5];
    await ada.comments(untouched, 'What a view');
    await act(ada, 'delete', 1);
    expect([await statusFor(cy, own), await statusFor(ada, untouched)]).toEqual([404, 404]);
    await act(ben, 'edit', edited, { text: 'A note to myself' });
    await act(ben, 'delete', trashed);
    await expectInOrder();

    await ada.does('/posts/1/restore');
    await ben.does(`/posts/${trashed}/restore`);
    const { posts } = await site.fakebook.posts.collections.album(ada.id, 1);
    expect(posts.items.map(({ id }) => id)).toEqual([untouched, own]);
    expect((await ben.opens(`/posts/${untouched}`)).words).toContain('What a view');
    await expectInOrder();
    expect([await statusFor(ada, edited), await statusFor(ada, trashed)]).toEqual([404, 404]);
  },
);

test('an album that is undone before any job has run keeps its additions', async () => {
  const { site, ada, ben, cy, statusFor, expectInOrder } = await scene();
  await ben.uploads(await ada.does('/albums/new', { title: 'Trip' }), photos);
  for (let round = 0; round < 10; round++) {
    await site.fakebook.posts.trash.put(ada.id, 1);
    await site.fakebook.posts.trash.restore(ada.id, 1);
  }
  await expectInOrder();
  expect(await statusFor(cy, 2)).toBe(200);
});

async function rewriteTrashed(site, id, changes) {
  const post = JSON.parse(await site.redis.get(site.keys.trashed(id)));
  await site.redis.set(site.keys.trashed(id), JSON.stringify({ ...post, ...changes }));
}

const ends = {
  'its author deletes it for good': ({ ada, act }) => act(ada, 'delete', 1, { forGood: 'on' }),
  async 'an admin upholds a report of it'({ site, admin }) {
    const [{ id }] = (await site.fakebook.admin.moderation.queue(admin.id)).items;
    await site.fakebook.admin.moderation.close(admin.id, id, { remove: true });
  },
  'its author is expelled': ({ admin, ada, group }) => admin.does(`${group}/people/${ada.id}/expel`),
  'its author is erased': ({ site, ada }) => site.fakebook.accounts.deletion.leave(ada.id),
  async 'its days are up'({ site, ada }) {
    const job = (await site.fakebook.system.tasks.queue.getDelayed()).find(
      ({ name }) => name === 'empty-trash',
    );
    expect(Math.round(job.opts.delay / DAY)).toBe(30);
    await rewriteTrashed(site, 1, { trashedAt: Date.now() - 32 * DAY });
    expect((await ada.sends('/posts/1/restore')).status).toBe(404);
    expect(await site.fakebook.check()).toEqual(['Post 1 is still in the trash, though its days are up.']);
    await job.promote();
  },
};

test.each(Object.keys(ends))('nothing is left of a post in the trash when %s', async (end) => {
  const made = await scene();
  const { site, ada, ben, act, expectInOrder } = made;
  await ada.uploads('/posts', photos, { text: 'Rude', group: 1 });
  await ben.comments(1, 'Really?');
  const file = `photos/${(await ben.opens('/posts/1')).photos[0].split('/')[4].replace(/^../, '$&/$&')}-tiny.webp`;
  if (end.includes('report')) await ben.does('/posts/1/report');
  await act(ada, 'delete', 1);
  expect(await site.fakebook.system.files.has(file)).toBe(true);
  await ends[end](made);
  await expectInOrder();
  await expect(site.fakebook.posts.trash.restore(ada.id, 1)).rejects.toHaveProperty('name', 'NotFound');
  for (const part of [':trash', ':comments', ':notified']) expect(await site.keysLike(part)).toEqual([]);
  expect(await site.fakebook.system.files.has(file)).toBe(false);
});

test('an event, and what a moderator deletes, skip the trash', async () => {
  const { admin, ada, act } = await scene();
  await ada.does('/events', { title: 'Party', date: '2099-01-31' });
  await act(ada, 'delete', 1);
  await act(admin, 'delete', await ada.posts('Spam', { group: 1 }));
  expect((await ada.opens('/trash')).words).toContain('The trash is empty');
});

test('the trash is in its owner’s download, is rebuilt, and keeps nothing of an erased member', async () => {
  const { site, ada, ben, act, expectInOrder } = await scene();
  await ada.uploads('/posts', photos, { text: 'Picnic' });
  await ben.comments(1, 'Bring a rug');
  await act(ben, 'like', 1, { reaction: 'love' });
  await act(ada, 'delete', 1);
  const download = await gatherContents(site.fakebook.system.upkeep, ada.id);
  expect(download.sections).toMatchObject({ posts: [], trash: [{ text: 'Picnic' }] });
  expect([...download.paths.values()].map(dirname)).toEqual(['originals', 'photos']);

  await site.redis.del(site.keys.trash(ada.id));
  expect(await site.fakebook.check()).toEqual(['Post 1 is in the trash, but its author’s list lacks it.']);
  await site.fakebook.rebuild();
  await site.fakebook.accounts.deletion.leave(ben.id);
  await expectInOrder();
  await act(ada, 'restore', 1);
  expect(await site.fakebook.posts.reader.get(ada.id, 1)).toMatchObject({
    likeCount: 0,
    comments: { count: 0 },
  });
});
