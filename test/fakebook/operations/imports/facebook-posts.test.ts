import { expect, test } from 'vitest';
import { media, POSTS, read, record, TIME } from '../../../support/meta.ts';

const readPosts = (...records) => read({ [POSTS]: records });
const titled = (titles) => readPosts(...titles.map((title) => record(`Under ${title}`, { title })));
const photo = (name, more) => ({ media: media(name, more) });

test('what was written in a group or on another timeline is for its author alone, and says where', async () => {
  const titles = [
    'Ada posted in Quiet Circle.',
    "Ada wrote on Bo  Lind's timeline.",
    'Ada wrote on Jonas’ profile.',
    'Ada wrote on a timeline.',
    'Ada shared a post to the group: Quiet Circle.',
    "Ada added a new photo to Bo's timeline.",
    'Ada added 3 new photos to Quiet Circle.',
    'Ada shared a link to the event: Fair.',
    'Ada was live in Quiet Circle.',
    'Ada is feeling sad in Quiet Circle.',
    'Ada is 😟 feeling worried in Quiet Circle.',
    'Ada is looking for recommendations in Quiet Circle.',
    'Ada shared a live video in Quiet Circle.',
    "Ada shared Bo's photo in Quiet Circle.",
    'Ada posted in Additions to the album club.',
    'Ada added 2 new photos to the album: Fair in the group: Quiet Circle.',
  ];
  expect((await titled(titles)).posts).toMatchObject(
    titles.map((title) => ({ widest: 'me', writtenIn: title.replace('  ', ' '), isUnplaced: false })),
  );
});

test('a post on the own timeline may have any audience', async () => {
  const titles = [
    'Ada updated her status.',
    'Ada shared a link.',
    'Ada added 2 new photos.',
    'Ada added a new photo to the album: Summer.',
    'Ada wrote on her own timeline.',
    'Ada is feeling glad.',
    'Ada is in Kraków.',
    'Ada was traveling to Łódź from Kraków.',
    "Ada shared Bo's post.",
  ];
  const { posts } = await titled(titles);
  expect(posts.map(({ widest, isUnplaced }) => [widest, isUnplaced])).toEqual(
    titles.map(() => [undefined, false]),
  );
});

test('a title that is absent or in another language cannot be told apart', async () => {
  const { posts } = await titled([
    undefined,
    'Ada hat in Stiller Kreis gepostet.',
    'Ada publicó en Círculo.',
  ]);
  expect(posts.map(({ isUnplaced }) => isUnplaced)).toEqual([true, true, true]);
});

test('captions are text, said once, and comments are counted', async () => {
  const comments = [{ timestamp: TIME, author: 'Bo', comment: 'nice' }];
  const { items, skipped } = await read({
    [POSTS]: [
      record('', {
        attached: [photo('a.jpg', { description: 'Sand', comments }), photo('b.jpg', { description: 'Sea' })],
      }),
      record('Hills', { attached: [photo('c.jpg', { description: 'Hills' })] }),
    ],
    'album/0.json': { name: 'Summer', comments, photos: [media('d.jpg', { description: 'Gran' })] },
  });
  expect(items).toMatchObject([
    { text: 'Sand\n\nSea' },
    { text: 'Hills' },
    { attachments: [{ caption: 'Gran' }] },
  ]);
  expect(skipped).toEqual({ comment: 2 });
});

test('a life event and an event are posts with their words', async () => {
  const { posts } = await readPosts(
    record('', { attached: [{ life_event: { title: 'Moved house', photos: [media('a.jpg')] } }] }),
    record('', { attached: [{ event: { name: 'Fair', start_timestamp: TIME } }] }),
  );
  expect(posts).toMatchObject([{ text: 'Moved house', files: ['a.jpg'] }, { text: 'Fair' }]);
});

test('a record that is repeated, or written once for each photo, is one post', async () => {
  const { posts, skipped } = await readPosts(
    ...[record('Twice'), record('Twice'), record('Twice', { timestamp: TIME + 1 })],
    ...['a.jpg', 'b.jpg', 'a.jpg'].map((name) => record('Trip', { attached: [photo(name)] })),
  );
  expect(posts).toMatchObject([
    { text: 'Twice' },
    { text: 'Twice' },
    { text: 'Trip', files: ['a.jpg', 'b.jpg'] },
  ]);
  expect(skipped).toEqual({ repeated: 3 });
});

test('a shared memory has none of Facebook’s captions, and no photo that its original has', async () => {
  const memory = (words, name, timestamp, ago = '3 Years Ago') =>
    record(words, { timestamp, attached: [{ text: ago }, { text: 'Ada added a new photo.' }, photo(name)] });
  const { posts, skipped } = await readPosts(
    ...[
      memory('So small!', 'a.jpg', TIME + 3),
      memory('', 'a.jpg', TIME + 2),
      memory('', 'b.jpg', TIME + 1, 'Il y a 3 ans'),
    ],
    record('Born', { attached: [photo('a.jpg')] }),
  );
  expect(posts.map(({ text, files }) => [text, files])).toEqual([
    ['So small!', []],
    ['', ['b.jpg']],
    ['Born', ['a.jpg']],
  ]);
  expect(skipped).toEqual({ shared: 1 });
});

test('a backdated post has the date that it was given', async () => {
  const { posts } = await readPosts({
    timestamp: TIME,
    data: [{ post: 'wedding' }, { backdated_timestamp: 900_000_000 }],
  });
  expect(new Date(posts[0].at).getUTCFullYear()).toBe(1998);
});

test('a record with neither words nor attachment is counted as a share', async () => {
  expect(await readPosts(record(''), { timestamp: TIME, data: [{ update_timestamp: TIME }] })).toEqual(
    expect.objectContaining({ items: [], skipped: { shared: 2 } }),
  );
});

test('archived posts, and those on other pages and in groups, are private in any language', async () => {
  const { posts } = await read({
    [POSTS]: [record('In both', { title: 'Ada hat in Kreis gepostet.' })],
    'posts/archive.json': { archive_v2: [record('Hidden', { title: 'Ada updated her status.' })] },
    'posts/posts_on_other_pages_and_profiles.json': {
      timestamp: TIME,
      media: [media('a.jpg')],
      label_values: [
        { label: 'Zuletzt geändert', timestamp_value: TIME },
        { label: 'Nachricht', value: 'Grüße' },
        { label: 'IP-Adresse', value: '192.0.2.1' },
      ],
    },
    'groups/group_posts_and_comments.json': {
      group_posts_v2: [record('In both', { title: 'Ada hat in Kreis gepostet.' }), record('Untitled')],
    },
  });
  expect(posts).toMatchObject([
    { text: 'In both', widest: 'me', writtenIn: 'Ada hat in Kreis gepostet.' },
    { text: 'Hidden', widest: 'me', writtenIn: 'Hidden in your archive on Facebook.' },
    { text: 'Grüße', widest: 'me', files: ['a.jpg'] },
    { text: 'Untitled', widest: 'me', writtenIn: 'Written in a group on Facebook.' },
  ]);
});

test('a private post’s photo is in no album, and is no loose photo', async () => {
  const { items } = await read({
    'album/0.json': { name: 'Mobile uploads', photos: [media('a.jpg')] },
    'posts/your_uncategorized_photos.json': { other_photos_v2: [media('b.jpg')] },
    'groups/group_posts_and_comments.json': {
      group_posts_v2: ['a.jpg', 'b.jpg'].map((name) => record(name, { attached: [photo(name)] })),
    },
  });
  expect(items).toMatchObject([
    { widest: 'me', albumKey: undefined, files: ['a.jpg'] },
    { widest: 'me', files: ['b.jpg'] },
    { kind: 'album', files: [] },
  ]);
});

test('an HTML archive that holds a JSON file gets the advice to choose JSON', async () => {
  const files = { 'posts/your_posts_1.html': Buffer.from('<p>'), 'files/settings_1.json': { theme: 'dark' } };
  await expect(read(files)).rejects.toMatchObject({ code: 'import-html' });
});
