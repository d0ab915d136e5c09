import { expect, test } from 'vitest';
import { timelineEntries } from '../../src/fakebook/content/posts/timelines.ts';
import { wordEntries } from '../../src/fakebook/delivery/search/word-index.ts';
import { fitAdditionsToAlbums } from '../../src/fakebook/operations/migrations/album-additions.ts';
import { updateIndex } from '../../src/fakebook/storage/post-index.ts';
import { loadPost } from '../../src/fakebook/storage/records/posts.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const photo = await samplePhoto({ width: 60, height: 40 });
const idOf = (path) => Number(path.split('/').pop());
const party = { title: 'Party', date: '2099-01-31' };

const places = {
  'an album for friends': (ada) => ada.does('/albums/new', { title: 'Trip' }),
  'an album for all members': (ada) => ada.does('/albums/new', { title: 'Trip', audience: 'members' }),
  'an album in a group': (ada) => ada.does('/albums/new', { title: 'Trip', group: 1 }),
  'an event': (ada) => ada.does('/events', party),
  'an event in a group': (ada) => ada.does('/events', { ...party, group: 1 }),
};

/** Ben has added two photos to Ada's album. Cy, a friend of both, is named in his post and has saved it. */
async function scene(place = 'an album for friends') {
  const site = await openSite({}, { deletionGraceDays: 0 });
  const admin = await site.member('Admin');
  const [ada, ben, cy] = await site.friends('Ada', 'Ben', 'Cy');
  await ben.befriends(cy);
  const group = await admin.does('/groups', { name: 'Club', privacy: 'open' });
  for (const member of [ada, ben, cy]) await member.does(`${group}/join`);
  const album = idOf(await places[place](ada));
  const files = ['a.jpg', 'b.jpg'].map((name) => [name, photo]);
  await ben.uploads(`/albums/${album}`, files, { text: 'Sandcastles with @Cy' });
  const added = album + 1;
  await cy.does(`/posts/${added}/save`);
  await site.settle();
  const [image] = (await cy.opens(`/posts/${added}`)).photos;
  const lists = ['/', '/saved', '/search?q=sandcastles', '/notifications', group];
  const walls = [ada, ben].map(({ id }) => `/users/${id}`);

  async function reachedBy(member) {
    const paths = [`/posts/${added}`, image, ...lists, ...walls];
    const pages = await Promise.all(paths.map((path) => member.opens(path)));
    return paths.filter((path, index) =>
      path === image ? pages[index].status === 200 : pages[index].words.includes('Sandcastles with'),
    );
  }

  async function expectBensAlone() {
    expect(await reachedBy(cy)).toEqual([]);
    const own = await ben.opens(`/posts/${added}`);
    expect(own.texts('.byline')[0]).toContain('Only me');
    expect(own.texts('.byline')[0]).not.toMatch(/Added to|Club|Ada/);
    expect((await ben.opens(image)).status).toBe(200);
  }

  async function expectInOrder() {
    await site.settle();
    await expectBensAlone();
    expect((await ben.opens(`/users/${ben.id}`)).postIds).toEqual([added]);
    expect(await site.fakebook.check()).toEqual([]);
  }

  /** Writes the album's record, or deletes it, and lets nothing follow for what was added. */
  async function overwriteAlbum(changes?) {
    const { store } = site.fakebook.system;
    const old = await loadPost(store, album);
    const current = changes ? [{ ...old, ...changes }] : [];
    if (changes) await site.redis.set(site.keys.post(album), JSON.stringify(current[0]));
    else await site.redis.del(site.keys.post(album));
    for (const index of [timelineEntries, wordEntries]) await updateIndex(store, index, current, [old]);
  }

  const checks = { reachedBy, expectBensAlone, expectInOrder };
  return { site, admin, ada, ben, cy, group, album, added, overwriteAlbum, ...checks };
}

test.each(Object.keys(places))('deleting %s leaves each addition to its author alone', async (place) => {
  const { site, ada, cy, album, reachedBy, expectBensAlone, expectInOrder } = await scene(place);
  expect((await reachedBy(cy)).length).toBeGreaterThanOrEqual(7);
  expect((await ada.opens(`/posts/${album}/delete`)).words).toContain('2 photos added by 1 person');
  await ada.does(`/posts/${album}/delete`);
  await expectBensAlone();
  await expectInOrder();
  expect(await reachedBy(ada)).toEqual([]);
  await ada.sends(`/posts/${album}/delete`, { forGood: 'on' });
  await expectInOrder();
  expect(await site.keysLike(`${album}*:album`)).toEqual([]);
});

const otherEnds = {
  async 'an admin removes it'({ site, admin, cy, album }) {
    await cy.does(`/posts/${album}/report`);
    const [{ id }] = (await site.fakebook.admin.moderation.queue(admin.id)).items;
    await site.fakebook.admin.moderation.close(admin.id, id, { remove: true });
  },
  'its owner is erased': ({ site, ada }) => site.fakebook.accounts.deletion.leave(ada.id),
  'a moderator deletes it': ({ admin, album }) => admin.does(`/posts/${album}/delete`),
  'its owner is expelled': ({ admin, ada, group }) => admin.does(`${group}/people/${ada.id}/expel`),
};

test.each([
  ['an admin removes it', 'an event'],
  ['its owner is erased', 'an event'],
  ['its owner is erased', 'an event in a group'],
  ['a moderator deletes it', 'an event in a group'],
  ['its owner is expelled', 'an event in a group'],
])('when %s, %s leaves additions private and tells its guests, without its name', async (end, place) => {
  const made = await scene(place);
  await made.cy.does(`/events/${made.album}/answer`, { answer: 'going' });
  await otherEnds[end](made);
  await made.expectInOrder();
  const { words } = await made.cy.opens('/notifications');
  expect(words).toContain('An event in your calendar on 31 January is off');
  expect(words).not.toContain('Party');
});

test('a host who deletes an event is told how many guests will hear, and they do', async () => {
  const site = await openSite({}, { deletionGraceDays: 0 });
  await site.member('Admin');
  const [ada, ...guests] = await site.friends('Ada', 'Going', 'Waiting', 'Maybe', 'No', 'Former');
  const event = await ada.does('/events', { ...party, capacity: 1 });
  for (const [index, answer] of ['going', 'going', 'maybe', 'no'].entries())
    await guests[index].does(`${event}/answer`, { answer });
  expect((await ada.opens(`/posts/${idOf(event)}/delete`)).words).toContain('3 guests will be told');
  await guests[4].does(`${event}/answer`, { answer: 'maybe' });
  await ada.does(`/friends/${guests[4].id}/remove`);
  await ada.does(`/posts/${idOf(event)}/delete`);
  await site.settle();
  const pages = await Promise.all(guests.map((guest) => guest.opens('/notifications')));
  const told = pages.map((page) => page.texts('main a[href="/events"]').join());
  expect(told.map(Boolean)).toEqual([true, true, true, false, false]);
  expect(told[0]).toContain('“Party” on 31 January is off');
  expect(await site.fakebook.check()).toEqual([]);

  await site.fakebook.accounts.deletion.leave(ada.id);
  await site.settle();
  expect(await site.keysLike(':title')).toEqual([]);
});

test('an addition that was pinned, and has lost its photos, leaves the group with its album', async () => {
  const { site, admin, ada, ben, group, album, added } = await scene('an album in a group');
  await admin.does(`/posts/${added}/pin`);
  const { photos } = await loadPost(site.fakebook.system.store, added);
  await site.fakebook.posts.edit(ben.id, added, { removedPhotoIds: photos.map(({ id }) => id) });
  await ada.does(`/posts/${album}/delete`);
  await site.settle();
  expect((await ben.opens(group)).postIds).toEqual([]);
  expect(await site.fakebook.check()).toEqual([]);
});

test('a contributor can share their own again, and the album’s owner has no say in it', async () => {
  const { ada, ben, cy, album, added } = await scene();
  await ada.does(`/posts/${album}/delete`);
  await ben.does(`/posts/${added}/edit`, { audience: 'friends' });
  expect((await cy.opens(`/posts/${added}`)).status).toBe(200);
  expect((await ada.sends(`/posts/${added}/delete`)).status).toBe(403);
});

test.each(['an album in a group', 'an album for friends'])(
  'what others said and liked in %s does not follow an addition out',
  async (place) => {
    const { site, admin, ada, ben, cy, album, added } = await scene(place);
    const post = `/posts/${added}`;
    await ben.comments(added, 'Built by me');
    const secret = await cy.comments(added, 'Between ourselves');
    await cy.does(`${post}/like`);
    expect((await ben.opens(`${post}/likes`)).texts('main').join()).toContain('Cy');
    await ada.does(`/posts/${album}/delete`);
    expect((await ben.opens(post)).words).not.toContain('Between ourselves');

    await ben.does(`${post}/edit`, { audience: 'members' });
    await site.settle();
    await ada.comments(added, 'Good to see it again');
    const { words } = await admin.opens(post);
    expect(words).toMatch(/Built by me.*Good to see it again/s);
    expect(words).not.toContain('Between ourselves');
    expect((await admin.opens(`${post}/comments/${secret}`)).status).toBe(404);
    expect((await admin.sends(`${post}/comments/${secret}/like`)).status).toBe(404);
    expect((await admin.opens(`${post}/likes`)).texts('main').join()).not.toContain('Cy');
  },
);

test('no link leads to an album that a block hides', async () => {
  const { ada, cy, added } = await scene('an album for all members');
  expect((await cy.opens(`/posts/${added}`)).words).toContain('Added to');
  await ada.does(`/users/${cy.id}/block`);
  expect((await cy.opens(`/posts/${added}`)).words).not.toContain('Added to');
});

test.each([
  ['an album for all members', 'friends'],
  ['an album for friends', 'me'],
])('narrowing %s to %s, as an import can, takes the additions of others out', async (place, audience) => {
  const { site, ada, album, overwriteAlbum, expectBensAlone, expectInOrder } = await scene(place);
  const before = await site.redis.get(site.keys.post(album));
  await overwriteAlbum({ audience });
  await expectBensAlone();
  await site.redis.rpush(site.keys.retiredVersions(album), before);
  await site.fakebook.posts.edit(ada.id, album, { text: 'Fewer of us' });
  await expectInOrder();
});

test.each([
  ['the upgrade', 'an album for friends', ({ system }) => fitAdditionsToAlbums(system.store)],
  ['the upgrade', 'an album in a group', ({ system }) => fitAdditionsToAlbums(system.store)],
  ['a rebuild', 'an album for all members', (fakebook) => fakebook.rebuild()],
])('what an older release left behind is hidden before %s mends it: %s', async (_, place, mend) => {
  const { site, added, overwriteAlbum, expectBensAlone, expectInOrder } = await scene(place);
  await overwriteAlbum();
  await expectBensAlone();
  expect(await site.fakebook.check()).toEqual([
    `Post ${added} is still in an album that has gone or narrowed.`,
  ]);
  await mend(site.fakebook);
  await expectInOrder();
});
