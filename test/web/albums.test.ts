import sharp from 'sharp';
import { expect, test } from 'vitest';
import { S3Store } from '../../src/platform/files/s3-store.ts';
import { openBucket } from '../support/bucket.ts';
import { clip, LATITUDE } from '../support/clips.ts';
import { converted } from '../support/conversions.ts';
import { plainImage, SAMPLE_CAMERA } from '../support/images.ts';
import { asPage, openSite } from '../support/site.ts';
import { unzip } from '../support/zip.ts';

/** Its width tells which it is. */
async function takenIn(year: number | undefined, width: number) {
  const IFD2 = year ? { DateTimeOriginal: `${year}:06:01 12:00:00` } : {};
  const photo = plainImage({ width, height: 8 }).withExif({ IFD0: { Make: SAMPLE_CAMERA }, IFD2 });
  return ['IMG.jpg', await photo.jpeg().toBuffer()] as const;
}

async function attaches(member, path, files, form = {}) {
  const request = member.agent.post(path);
  for (const [name, bytes] of files) request.attach('attachments', bytes, name);
  const answer = asPage(await request.field({ submission: '', ...form }));
  expect(answer.status, answer.refusal).toBe(303);
  return answer.location;
}

const fetches = (member, path) => member.agent.get(path).responseType('blob');
const widthsOn = ({ html }) =>
  html.querySelectorAll('.tiles img').map((image) => Number(image.getAttribute('width')));

test('200 photos go into an album at once, as one card and one notification, and are paged as they were taken', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const album = await attaches(ada, '/albums/new', [await takenIn(undefined, 300)], { title: 'A century' });
  const widths = Array.from({ length: 200 }, (_, index) => index + 1);
  const photos = await Promise.all(
    widths.toReversed().map((width) => takenIn(1900 + Math.ceil(width / 2), width)),
  );
  await site.settle();
  const before = (await ada.badges()).notifications;

  expect((await ben.uploads(album, [...photos, photos[0]])).refusal).toContain('200');
  await attaches(ben, album, photos);
  await site.settle();
  expect((await ada.opens('/')).postIds).toHaveLength(2);
  expect((await ada.badges()).notifications).toBe(before + 1);

  const pages = [await ada.opens(album)];
  while (pages.at(-1).next) pages.push(await ada.opens(pages.at(-1).next));
  expect(pages).toHaveLength(4);
  // Two are of each year, and those keep the order in which they were sent.
  expect(pages.flatMap(widthsOn)).toEqual([...widths.map((width) => width + (width % 2 ? 1 : -1)), 300]);
  expect((await ada.opens(`${album}?before=soon`)).status).toBe(422);
}, 120_000);

test.each(['disk', 'S3'])(
  'an album’s zip, from %s, has the member’s own originals and others’ copies without metadata',
  async (store) => {
    const bucket = store === 'S3' && (await openBucket());
    const site = await openSite(
      {},
      bucket ? { files: new S3Store({ url: bucket.url, ...bucket.login }) } : {},
    );
    const [ada, ben, cy] = await site.friends('Ada', 'Ben', 'Cy');
    const [hers, his] = [await takenIn(2020, 30), await takenIn(2001, 10)];
    const video = await clip({ extension: 'mov', takenAt: '2010-01-01T00:00:00Z' });
    const album = await attaches(ada, '/albums/new', [hers, ['b.mov', video]], { title: 'Été: 1/2' });
    await attaches(ben, album, [his]);
    await attaches(cy, album, [await takenIn(2000, 5)]);
    await cy.does(`/users/${ben.id}/block`);
    await converted(site);

    const answer = await fetches(ben, `${album}/download`);
    expect(answer.headers['content-disposition']).toMatch(/^attachment;.* 1 2\.zip"/);
    const files = await unzip(answer.body);
    expect(Object.keys(files)).toEqual(['Été 1 2 001.jpg', 'Été 1 2 002.mp4', 'Été 1 2 003.jpg']);
    const [own, othersVideo, othersPhoto] = Object.values(files);
    expect(own).toEqual(his[1]);
    expect([video.includes(LATITUDE), othersVideo.includes(LATITUDE)]).toEqual([true, false]);
    expect(othersPhoto.includes(SAMPLE_CAMERA)).toBe(false);
    expect((await sharp(othersPhoto).metadata()).width).toBe(30);
    expect(Object.values(await unzip((await fetches(ada, `${album}/download`)).body))).toContainEqual(video);
  },
);

test('a member can fetch only so many zips an hour', async () => {
  const site = await openSite({ rateLimits: true });
  const ada = await site.member('Ada');
  const album = await ada.does('/albums/new', { title: 'Empty' });
  for (let count = 0; count < 20; count++) await fetches(ada, `${album}/download`).expect(200);
  await fetches(ada, `${album}/download`).expect(429);
  expect((await ada.opens(album)).status).toBe(200);
});

test.each([
  [true, 'jpeg', 'jpg'],
  [false, 'webp', 'webp'],
])(
  'with originals kept: %s, a friend saves a photo as a %s without metadata',
  async (keepOriginals, format, extension) => {
    const site = await openSite({}, { keepOriginals });
    const [ada, ben] = await site.friends('Ada', 'Ben');
    await ada.uploads('/posts', [await takenIn(2020, 900)]);
    await site.settle();
    const [shown] = (await ben.opens('/')).photos;
    const path = shown.replace('/photos/', '/media/').replace('medium.webp', 'full');

    const { headers, body } = await fetches(ben, path);
    expect(headers['content-type']).toBe(`image/${format}`);
    expect(headers['content-disposition']).toMatch(
      new RegExp(`^attachment; filename="?photo-\\w+\\.${extension}"?$`),
    );
    expect(await sharp(body).metadata()).toMatchObject({ format, width: 900 });
    expect(body.includes(SAMPLE_CAMERA)).toBe(false);
    await fetches(ben, path).set('If-None-Match', headers.etag).expect(304);
    await ada.does(`/friends/${ben.id}/remove`);
    await fetches(ben, path).set('If-None-Match', headers.etag).expect(404);
  },
);
