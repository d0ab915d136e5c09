import { expect, test } from 'vitest';
import { loadPosts } from '../../src/fakebook/storage/records/posts.ts';
import { importArchive, uploadArchive, zipOf } from '../support/archives.ts';
import { samplePhoto } from '../support/images.ts';
import { media, POSTS, record, TIME } from '../support/meta.ts';
import { openSite } from '../support/site.ts';

const photo = await samplePhoto({ width: 60, height: 40 });
const OWN = 'Ada updated her status.';

const records = {
  [POSTS]: [
    record('News', { title: OWN }),
    record('Secret', { title: 'Ada posted in Quiet Circle.' }),
    record('wedding', { data: [{ post: 'wedding' }, { backdated_timestamp: 900_000_000 }] }),
    ...['a.jpg', 'b.jpg'].map((name) =>
      record('Party', {
        title: "Ada added a new photo to Bo's timeline.",
        attached: [{ media: media(name) }],
      }),
    ),
  ],
  'posts/your_uncategorized_photos.json': { other_photos_v2: [media('c.jpg'), media('d.jpg')] },
  'groups/group_posts_and_comments.json': {
    group_posts_v2: [record('Our child', { attached: [{ media: media('c.jpg') }] })],
  },
};
const pictures = Object.fromEntries([...'abcd'].map((name) => [`media/${name}.jpg`, photo]));
const archive = () => zipOf({ ...records, ...pictures });

/** The fingerprints that the first importer gave these records, and what each became. */
const FIRST_IMPORT = {
  '47b6ff6d5d6fd5b4d39925d5': 'News',
  f9a9f91d078fee2513f5c2c7: 'Secret',
  '9c43f88991654d425bd9ec7f': 'wedding',
  fc88f142fafcec714380745c: 'Party',
  '61f79e5752ff1a0450432c31': 'Party',
  a463131304fca4ea5a985320: 'A loose photo',
  '16b71a5a951b2c7588297546': 'A loose photo',
};

async function postsOf({ fakebook }, { id }) {
  const { store } = fakebook.system;
  return loadPosts(store, (await store.redis.zrange(store.keys.authored(id), '0', '-1')).map(Number));
}

async function changeAll(site, client, audience) {
  await client.does('/settings/import/audience', { audience });
  await site.settle();
}

test('what was written in a group or on a friend’s timeline stays Only me, and shows where', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  expect((await uploadArchive(site, ada, archive())).words).toMatch(
    /stay Only me\D+3.*not be told apart\D+2/,
  );
  await ada.does('/settings/import/start', { audience: 'friends' });
  await site.settle();
  const { words } = await ada.opens(`/users/${ada.id}`);
  for (const place of ['Quiet Circle', 'Bo', 'Written in a group']) expect(words).toContain(place);

  for (const audience of ['friends', 'members']) {
    const seen = await ben.opens(`/users/${ada.id}`);
    expect(seen.postIds).toHaveLength(3);
    expect(seen.words).not.toMatch(/Secret|Party|Our child/);
    await changeAll(site, ada, audience);
  }
  expect((await ben.opens(`/users/${ada.id}`)).postIds).toHaveLength(3);
  expect((await importArchive(site, ada, archive(), 'members')).counts).toEqual({});
});

test('importing again doubles nothing of the first importer’s, and hides what it showed too widely', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const ids = [];
  for (const [key, text] of Object.entries(FIRST_IMPORT)) {
    ids.push(await ada.posts(text, { audience: 'friends' }));
    const logged = { id: ids.at(-1), runId: 'first', applied: 'friends', isWritten: true };
    await site.redis.hset(site.keys.imports(ada.id, 'posts'), key, JSON.stringify(logged));
  }
  const [news, secret, wedding, , , , loose] = ids;

  // Only the words of the group post are new: its photo came as a loose one.
  expect((await importArchive(site, ada, archive(), 'friends')).counts).toEqual({ post: 1 });
  expect((await ada.opens(`/posts/${secret}`)).words).toContain('Quiet Circle');
  const seenByBen = async () => (await ben.opens(`/users/${ada.id}`)).postIds.sort();
  expect(await seenByBen()).toEqual([news, wedding, loose].sort());
  await changeAll(site, ada, 'members');
  expect(await seenByBen()).toEqual([news, wedding, loose].sort());
  expect(await postsOf(site, ada)).toHaveLength(ids.length + 1);
});

test('the caption of an album’s photo is text that its readers see', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const album = { name: 'Summer', photos: [media('a.jpg'), media('b.jpg', { description: 'Gran at sea' })] };
  await importArchive(site, ada, zipOf({ ...pictures, 'posts/album/0.json': album }));
  const posts = await postsOf(site, ada);
  expect(posts.map(({ text }) => text)).toContain('Gran at sea');
  expect((await ada.opens(`/albums/${posts.find((post) => post.album).id}`)).photos).toHaveLength(2);
});

test('Instagram’s posts arrive, and the archived ones stay Only me', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const post = (name, title, after) => ({ title, creation_timestamp: TIME + after, media: [media(name)] });
  const files = {
    'content/posts_1.json': [post('a.jpg', 'Shown', 0)],
    'content/archived_posts.json': { ig_archived_post_media: [post('b.jpg', 'Withdrawn', 1)] },
  };
  const { counts } = await importArchive(site, ada, zipOf({ ...pictures, ...files }), 'friends');
  expect(counts).toEqual({ post: 2, photo: 2 });
  const { words } = await ben.opens(`/users/${ada.id}`);
  expect([words.includes('Shown'), words.includes('Withdrawn')]).toEqual([true, false]);
});
