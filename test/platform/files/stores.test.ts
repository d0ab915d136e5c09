// s3rver is an emulator. It checks the access key's id but not the signature.
// To try a real server, set TEST_S3_URL (a bucket), TEST_S3_ACCESS_KEY_ID and TEST_S3_SECRET_ACCESS_KEY.
import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import pLimit from 'p-limit';
import S3rver from 's3rver';
import sharp from 'sharp';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { completeStore } from '../../../src/platform/files/complete-store.ts';
import { DiskStore } from '../../../src/platform/files/disk-store.ts';
import type { FileStore } from '../../../src/platform/files/file-store.ts';
import { S3Store } from '../../../src/platform/files/s3-store.ts';
import { Scratch } from '../../../src/platform/files/scratch.ts';
import { Outage } from '../../../src/platform/redis/outage.ts';
import { samplePhoto } from '../../support/images.ts';
import { openSite } from '../../support/site.ts';

const folder = mkdtempSync(join(tmpdir(), 'fakebook-stores-'));
const emulator = new S3rver({
  address: '127.0.0.1',
  port: 0,
  silent: true,
  directory: join(folder, 's3'),
  configureBuckets: [{ name: 'family' }],
});
const { port } = await emulator.run();
afterAll(async () => {
  emulator.httpServer.closeAllConnections();
  await emulator.close();
  rmSync(folder, { recursive: true, force: true });
});

const bucket = {
  url: process.env.TEST_S3_URL ?? `http://127.0.0.1:${port}/family`,
  region: 'us-east-1',
  accessKeyId: process.env.TEST_S3_ACCESS_KEY_ID ?? 'S3RVER',
  secretAccessKey: process.env.TEST_S3_SECRET_ACCESS_KEY ?? 'S3RVER',
};
const inBucket = () => new S3Store({ ...bucket, url: `${bucket.url}/${randomUUID()}` });

function fileOf(content: string | Buffer) {
  const path = join(folder, randomUUID());
  writeFileSync(path, content);
  return path;
}

async function namesIn(store: FileStore, name: string) {
  const names: string[] = [];
  for await (const found of store.list(name)) names.push(found);
  return names.sort();
}

/** A store whose server answers as the test says. */
async function answeredBy(listener: RequestListener, { path = '/family', silenceMs = 10_000 } = {}) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`;
  return new S3Store({ ...bucket, url }, silenceMs);
}

/** As one written for the first release: it knows no sizes and no ranges. */
function plainStore(): FileStore {
  const disk = new DiskStore(join(folder, randomUUID()));
  return {
    put: (name, path) => disk.put(name, path),
    open: (name) => disk.open(name),
    has: (name) => disk.has(name),
    delete: (name) => disk.delete(name),
    list: (name) => disk.list(name),
  };
}

describe.each([
  ['on disk', (): FileStore => new DiskStore(join(folder, randomUUID()))],
  ['in S3', inBucket],
  ['in a store with only the required methods', () => completeStore(plainStore())],
])('%s', (_where, newStore) => {
  test.each([0, 5, 2 ** 23, 2 ** 24 + 1])('a file of %i bytes comes back as it went in', async (bytes) => {
    const [store, content] = [newStore(), randomBytes(bytes)];
    await store.put('photos/a/b.webp', fileOf(content));
    const file = await store.open('photos/a/b.webp');
    expect(file.bytes).toBe(bytes);
    expect((await buffer(file.content)).equals(content)).toBe(true);
  });

  test('a range gives its own bytes, and the size of the whole', async () => {
    const [store, content] = [newStore(), randomBytes(200_000)];
    await store.put('media/a', fileOf(content));
    for (const [start, end] of [
      [0, 0],
      [65_000, 140_000],
      [199_999, 199_999],
    ]) {
      const file = await store.open('media/a', { start, end });
      expect(file.bytes).toBe(200_000);
      expect((await buffer(file.content)).equals(content.subarray(start, end + 1))).toBe(true);
    }
    expect([await store.size('media/a'), await store.size('media/b')]).toEqual([200_000, undefined]);
    expect(await store.open('media/b', { start: 0, end: 1 })).toBeUndefined();
  });

  test('a file can be replaced, and deleted twice', async () => {
    const store = newStore();
    for (const content of ['old', 'new']) await store.put('photos/a', fileOf(content));
    expect(await store.has('photos/a')).toBe(true);
    expect(await text((await store.open('photos/a')).content)).toBe('new');
    await store.delete('photos/a');
    await store.delete('photos/a');
    expect([await store.has('photos/a'), await store.open('photos/a')]).toEqual([false, undefined]);
  });

  test('a folder lists all that is under it, whatever the names, and nothing beside it', async () => {
    const store = newStore();
    const names = ['photos/a/b/c', "photos/été & (Ada's) 1+1.webp"];
    for (const name of [...names, 'photos-old/d']) await store.put(name, fileOf('x'));
    expect(await namesIn(store, 'photos')).toEqual(names);
    expect(await namesIn(store, 'downloads')).toEqual([]);
  });

  test('a local file that is missing is not mistaken for an outage', async () => {
    await expect(newStore().put('photos/a', join(folder, 'none'))).rejects.toThrow('ENOENT');
  });
});

test('a temporary file is stored without a second copy, and any other is copied', async () => {
  const store = new DiskStore(folder);
  const [temporary, theirs] = [await new Scratch(join(folder, 'tmp')).newPath(), fileOf('a film')];
  writeFileSync(temporary, 'an upload');
  await store.put('originals/a', temporary);
  expect(statSync(store.localPath('originals/a')).ino).toBe(statSync(temporary).ino);
  await store.put('originals/b', theirs);
  writeFileSync(theirs, 'edited');
  expect(await text((await store.open('originals/b')).content)).toBe('a film');
});

test.each([
  ['a part is refused', 'PUT', 403, ['POST 0', 'PUT 8388608', 'DELETE 0']],
  ['the parts cannot be joined', 'POST', 200, ['POST 0', 'PUT 8388608', 'PUT 1', 'POST 155', 'DELETE 0']],
])('a large upload is aborted when %s', async (_when, method, status, expected) => {
  const requests: string[] = [];
  const store = await answeredBy(async (req, res) => {
    requests.push(`${req.method} ${(await buffer(req)).length}`);
    if (requests.length === 1) res.end('<UploadId>7</UploadId>');
    else if (req.method === method) res.writeHead(status).end('<Error><Code>Broken</Code></Error>');
    else res.end();
  });
  await expect(store.put('media/a', fileOf(Buffer.alloc(2 ** 23 + 1)))).rejects.toThrow('Broken');
  expect(requests).toEqual(expected);
});

test('a listing goes on past a page of a thousand', async () => {
  const [store, path] = [inBucket(), fileOf('x')];
  const names = Array.from({ length: 1003 }, (_, index) => `photos/${index}`).sort();
  await pLimit(8).map(names, (name) => store.put(name, path));
  expect(await namesIn(store, 'photos')).toEqual(names);
});

test('a bucket that the host names is listed from the folder in the address', async () => {
  const store = await answeredBy((req, res) => {
    if (req.url !== '/?prefix=family%2Fphotos%2F') res.writeHead(404).end('<Code>NoSuchKey</Code>');
    else res.end('<ListBucketResult><Key>family/photos/</Key><Key>family/photos/a</Key></ListBucketResult>');
  });
  expect(await namesIn(store, 'photos')).toEqual(['photos/a']);
});

test('a missing bucket is an outage, not a missing file', async () => {
  const store = new S3Store({ ...bucket, url: `${bucket.url}-none` });
  await expect(store.open('photos/a')).rejects.toThrow('404 NoSuchBucket');
  await expect(store.has('photos/a')).rejects.toThrow(Outage);
  await expect(namesIn(store, 'photos')).rejects.toThrow(Outage);
});

test('a refusal names its cause and neither key', async () => {
  const store = new S3Store({ ...bucket, accessKeyId: 'WRONG', secretAccessKey: 'a long secret' });
  await expect(store.put('photos/a', fileOf('x'))).rejects.toThrow(
    /^Cannot use the S3 store \(403 InvalidAccessKeyId\)\.$/,
  );
});

test('an upload that meets a passing fault is sent again, whole', async () => {
  const bodies: string[] = [];
  const store = await answeredBy(async (req, res) => {
    res.writeHead(bodies.push(await text(req)) === 1 ? 503 : 200).end();
  });
  await store.put('photos/a', fileOf('whole'));
  expect(bodies).toEqual(['whole', 'whole']);
});

test('a server that falls silent, before or during its answer, is an outage', async () => {
  const silent = await answeredBy(() => {}, { silenceMs: 50 });
  await expect(silent.put('photos/a', fileOf('x'))).rejects.toThrow(Outage);
  const halting = await answeredBy((_req, res) => res.writeHead(200, { 'Content-Length': 9 }).write('half'), {
    silenceMs: 500,
  });
  await expect(halting.open('photos/a').then((file) => text(file.content))).rejects.toThrow(Outage);
});

test('a reader that leaves early frees its connection', async () => {
  let closed: Promise<unknown> | undefined;
  const store = await answeredBy((_req, res) => {
    closed = once(res, 'close');
    res.writeHead(200, { 'Content-Length': 9 }).write('half');
  });
  (await store.open('photos/a')).content.destroy();
  await closed;
});

test('a photo kept in S3 is shown to a friend and is not found by a stranger', async () => {
  const files = inBucket();
  const site = await openSite({}, { files });
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const stranger = await site.member('Cy');
  await ada.uploads('/posts', [['a.jpg', await samplePhoto()]], { audience: 'friends' });

  const [photo] = (await ada.opens('/')).photos;
  expect(await sharp((await ben.opens(photo)).body).metadata()).toMatchObject({ format: 'webp' });
  expect((await stranger.opens(photo)).status).toBe(404);
  expect(await namesIn(files, 'photos')).not.toEqual([]);
  expect(await namesIn(new DiskStore(site.dataDir), 'photos')).toEqual([]);
});
