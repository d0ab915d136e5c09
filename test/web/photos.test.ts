import { readdirSync } from 'node:fs';
import { connect } from 'node:net';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { atOnce } from '../support/fakebook.ts';
import { photoClaiming, SAMPLE_SVG, samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const photo = await samplePhoto({ width: 900, height: 600 });

const filesOf = ({ dataDir }) =>
  readdirSync(dataDir, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
const holdsFiles = (site, count) => expect.poll(() => filesOf(site).length).toBe(count);

test('photos are posted with their descriptions and dimensions, and served without metadata', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const files = [
    ['été 🌻.jpg', photo],
    ['no-extension', photo],
  ];
  expect((await ada.uploads('/posts', files, { alt: ['A field', ''] })).status).toBe(303);

  const { html, photos } = await ada.opens('/');
  expect(
    html
      .querySelectorAll('.photo img')
      .map(({ attributes }) => [attributes.alt, attributes.width, attributes.height]),
  ).toEqual([
    ['A field', '900', '600'],
    ['Photo from Ada', '900', '600'],
  ]);
  expect(await sharp((await ada.opens(photos[0])).body).metadata()).not.toHaveProperty('exif');
  expect((await ada.opens(`/users/${ada.id}/photos`)).photos).toEqual(photos);
  await holdsFiles(site, 10);
});

test('a photo follows its post’s audience, even for a browser that has it cached', async () => {
  const [ada, ben] = await (await openSite()).friends('Ada', 'Ben');
  await ada.uploads('/posts', [['a.jpg', photo]]);
  const [path] = (await ada.opens('/')).photos;
  const cached = { 'If-None-Match': (await ben.opens(path)).headers.etag };
  expect((await ben.opens(path, cached)).status).toBe(304);

  await ada.does('/posts/1/edit', { audience: 'me' });
  const own = await ben.posts('Mine');
  expect((await ben.opens(path, cached)).status).toBe(404);
  expect((await ben.opens(path.replace('/post/1/', `/post/${own}/`))).status).toBe(404);
  expect((await ben.opens(`/users/${ada.id}/photos`)).photos).toEqual([]);
});

test('removing a photo, deleting a post and replacing a picture each delete their files', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  await ada.uploads('/posts', [
    ['a.jpg', photo],
    ['b.jpg', photo],
  ]);
  const [first, second] = (await ada.opens('/')).photos;
  await ada.does('/posts/1/edit', { text: '', remove: first.split('/')[4] });
  expect((await ada.opens('/')).photos).toEqual([second]);
  await holdsFiles(site, 5);
  await ada.does('/posts/1/delete', { forGood: 'on' });
  await holdsFiles(site, 0);

  await atOnce(3, () => ada.uploads('/settings/picture', [['a.jpg', photo]]));
  await holdsFiles(site, 4);
  expect(await site.fakebook.check()).toEqual([]);
  await ada.does('/settings/picture/remove');
  await holdsFiles(site, 0);
});

test.each([
  ['logo.svg', () => Buffer.from(SAMPLE_SVG), 'SVG'],
  ['Müll.jpg', () => Buffer.from('not a photo at all'), 'not a photo'],
  ['empty.png', () => Buffer.alloc(0), 'not a photo'],
  ['vast.jpg', () => photoClaiming(20_000, 20_000), '210 megapixels'],
  ['heavy.jpg', () => Buffer.concat([photo, Buffer.alloc(31 * 2 ** 20)]), '30 MB'],
])('%s is refused by name, the text is kept and no file is left', async (name, bytes, reason) => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const page = await ada.uploads(
    '/posts',
    [
      ['good.jpg', photo],
      [name, await bytes()],
    ],
    { text: 'My words' },
  );
  expect(page.status).toBe(422);
  expect(page.refusal).toMatch(new RegExp(`${name}.*${reason}`));
  expect(page.texts('textarea[name=text]')).toEqual(['My words']);
  await holdsFiles(site, 0);
});

test('more than twenty photos are refused', async () => {
  const ada = await (await openSite()).member('Ada');
  expect((await ada.uploads('/posts', Array(21).fill(['a.jpg', photo]))).refusal).toContain('up to 20');
});

test('a double click stores its photos once', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  await atOnce(2, () => ada.uploads('/posts', [['a.jpg', photo]], { submission: 'same' }));
  expect((await ada.opens('/')).photos).toHaveLength(1);
  await holdsFiles(site, 5);
});

test('an upload that is cut off leaves nothing', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const socket = connect(site.server.address().port, '127.0.0.1');
  const head = [
    'POST /posts HTTP/1.1',
    'Host: here',
    `Cookie: ${ada.cookie}`,
    'Content-Length: 900000',
    'Content-Type: multipart/form-data; boundary=b',
  ];
  socket.write(
    [
      ...head,
      '',
      '--b',
      'Content-Disposition: form-data; name="photos"; filename="a.jpg"',
      '',
      'x'.repeat(5000),
    ].join('\r\n'),
  );
  await holdsFiles(site, 1);
  socket.destroy();
  await holdsFiles(site, 0);
});

test('someone added to a conversation cannot open its earlier photos, and the last to leave deletes them', async () => {
  const site = await openSite();
  const [ada, ben, cy] = await site.friends('Ada', 'Ben', 'Cy');
  const chat = await ada.does('/messages/new', { name: 'Us', members: ben.id });
  await ada.uploads(chat, [['a.jpg', photo]]);
  const [path] = (await ben.opens(chat)).photos;
  await ada.does(`${chat}/add`, { members: cy.id });
  expect([(await ben.opens(path)).status, (await cy.opens(path)).status]).toEqual([200, 404]);

  for (const member of [ada, ben, cy]) await member.does(`${chat}/leave`);
  await holdsFiles(site, 0);
});
