import { randomBytes } from 'node:crypto';
import { appendFile, mkdir, readdir, readFile, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { FilePool } from '../../../../src/fakebook/operations/backups/file-pool.ts';
import { findBackup } from '../../../../src/fakebook/operations/backups/find-copy.ts';
import { readBackupState } from '../../../../src/fakebook/operations/backups/state.ts';
import { FORMAT } from '../../../../src/fakebook/storage/format.ts';
import { DiskStore } from '../../../../src/platform/files/disk-store.ts';
import { S3Store } from '../../../../src/platform/files/s3-store.ts';
import { createLog } from '../../../../src/platform/log.ts';
import { DAY } from '../../../../src/platform/time/units.ts';
import { backUp, newFolder, restored } from '../../../support/backups.ts';
import { openBucket } from '../../../support/bucket.ts';
import { openNetwork } from '../../../support/fakebook.ts';
import { startRedis } from '../../../support/redis.ts';

const FIRST_NOON = new Date(2020, 0, 1, 12).getTime();
const film = randomBytes(300_000);
const NEXT_FORMAT = { format: FORMAT + 1, migrations: [{ to: FORMAT + 1, run: async () => {} }] };

async function withFilm(options = {}) {
  const [dataDir, log] = [newFolder(), createLog('silent')];
  const network = await openNetwork({ dataDir, log, nightlyBackups: 2, ...options });
  const { admin, system } = network.fakebook;
  const folder = join(dataDir, 'backups');
  async function put(name: string, content: Buffer) {
    const path = join(newFolder(), 'upload');
    await writeFile(path, content);
    await system.files.put(name, path);
  }
  await network.member('Ada');
  await put('originals/ab/film', film);
  return {
    ...network,
    dataDir,
    log,
    put,
    night: (number: number) => admin.backups.nightly(FIRST_NOON + number * DAY),
    pooled: async () => (await readdir(join(folder, 'files'))).map((name) => join(folder, 'files', name)),
    backups: async () =>
      (await readdir(folder))
        .filter((name) => name !== 'files')
        .sort()
        .map((name) => join(folder, name)),
  };
}

async function inBucket() {
  const { url, login } = await openBucket();
  return new S3Store({ url, ...login });
}

const contentOf = async ({ fakebook }, name: string) =>
  buffer((await fakebook.system.files.open(name)).content);

function spyOnPool(method: 'add' | 'isIntact') {
  const spy = vi.spyOn(FilePool.prototype, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

test('a backup holds videos as they are, leaves out unfinished uploads, and shows damage to either end', async () => {
  const network = await withFilm();
  await network.put('media/ab/film.mp4', Buffer.from('playable'));
  await network.put('originals/cd/empty', Buffer.alloc(0));
  await mkdir(join(network.dataDir, 'uploads'), { recursive: true });
  await writeFile(join(network.dataDir, 'uploads', 'half'), 'half a film');
  const path = await backUp(network);
  const whole = await readFile(path);
  expect([whole.includes(film), whole.includes('half a film')]).toEqual([true, false]);

  const copy = await restored(path);
  expect((await contentOf(copy, 'originals/ab/film')).equals(film)).toBe(true);
  expect(String(await contentOf(copy, 'media/ab/film.mp4'))).toBe('playable');
  expect(await copy.fakebook.system.files.size('originals/cd/empty')).toBe(0);

  for (const at of [40, whole.indexOf(film) + 1000]) {
    await writeFile(
      path,
      whole.map((byte, index) => (index === at ? byte ^ 1 : byte)),
    );
    await expect(restored(path)).rejects.toThrow('altered');
  }
});

test('nightly backups link to a video, and keep it after it is deleted until they rotate', async () => {
  const { fakebook, dataDir, night, pooled, backups } = await withFilm();
  await night(1);
  expect((await stat((await pooled())[0])).ino).toBe((await stat(join(dataDir, 'originals/ab/film'))).ino);
  await fakebook.system.files.delete('originals/ab/film');
  await night(2);
  const copy = await restored((await backups())[0]);
  expect((await contentOf(copy, 'originals/ab/film')).equals(film)).toBe(true);
  await night(3);
  expect(await pooled()).toEqual([]);
});

test.each([
  ['on disk', async () => ({})],
  ['in S3', async () => ({ files: await inBucket() })],
])('a video %s is not read again the next night, unless it or its copy changed', async (_where, options) => {
  const { put, night, pooled, backups } = await withFilm(await options());
  const add = spyOnPool('add');
  await night(1);
  await night(2);
  expect(add).toHaveBeenCalledOnce();
  await appendFile((await pooled())[0], 'damage');
  await night(3);
  await put('originals/ab/film', Buffer.from('another cut'));
  await night(4);
  expect(add).toHaveBeenCalledTimes(3);
  expect(String(await contentOf(await restored((await backups())[1]), 'originals/ab/film'))).toBe(
    'another cut',
  );
});

test('within thirty nights, a copy that the disk has silently spoilt is found and replaced', async () => {
  const { log, night, pooled } = await withFilm({ files: await inBucket() });
  await night(0);
  const [path] = await pooled();
  await writeFile(path, Buffer.alloc(film.length));
  await utimes(path, 1, 1);
  const [reading, error] = [spyOnPool('isIntact'), vi.spyOn(log, 'error')];
  for (let number = 1; number <= 30; number++) await night(number);
  expect(reading).toHaveBeenCalledOnce();
  expect(error).toHaveBeenCalledOnce();
  expect((await readFile(path)).equals(film)).toBe(true);
});

test('a video of several parts goes to a bucket encrypted, with no temporary copy, and comes back', async () => {
  const { url, login } = await openBucket();
  const backupCopy = { to: url, s3: login, passphrase: 'seven geese in a row' };
  const { fakebook, put, night } = await withFilm({ backupCopy });
  const long = randomBytes(9_000_000);
  await put('media/ab/film.mp4', long);
  const newPath = vi.spyOn(fakebook.system.scratch, 'newPath');
  await night(1);
  expect(newPath).not.toHaveBeenCalled();
  const copy = await restored(await (await findBackup(backupCopy)).fetch(newFolder()));
  expect((await contentOf(copy, 'media/ab/film.mp4')).equals(long)).toBe(true);
});

test.each([undefined, 'seven geese in a row'])(
  'a damaged file is not copied off the machine (passphrase: %s)',
  async (passphrase) => {
    const to = newFolder();
    const { fakebook, dataDir, prefix, log, night, pooled } = await withFilm();
    await night(1);
    await appendFile((await pooled())[0], 'damage');
    const copying = await openNetwork({
      dataDir,
      prefix,
      log,
      nightlyBackups: 2,
      backupCopy: { to, passphrase },
    });
    await copying.fakebook.admin.backups.nightly(FIRST_NOON + DAY);
    expect((await readBackupState(fakebook.system.store)).copyFailure?.reason).toContain(
      'missing or altered',
    );
    expect((await readdir(to, { recursive: true })).filter((name) => /files\/|nightly/.test(name))).toEqual(
      [],
    );
  },
);

test('the backup before a migration links to files on disk, and nightly backups leave them to it', async () => {
  const { fakebook, night, pooled, backups } = await withFilm();
  await fakebook.admin.backups.upgrade(NEXT_FORMAT);
  const [path] = await backups();
  expect((await stat(path)).size).toBeLessThan(film.length / 10);
  expect((await stat((await pooled())[0])).nlink).toBe(2);
  await fakebook.system.files.delete('originals/ab/film');
  await night(1);
  expect((await contentOf(await restored(path), 'originals/ab/film')).equals(film)).toBe(true);
});

test('the backup before a migration fetches nothing from a bucket, and restoring it deletes no file', async () => {
  const { fakebook, backups } = await withFilm({ files: await inBucket() });
  const open = vi.spyOn(fakebook.system.files, 'open');
  await fakebook.admin.backups.upgrade(NEXT_FORMAT);
  expect(open).not.toHaveBeenCalled();

  // Beside other networks, a restore would delete nothing anyway.
  const redis = await startRedis();
  onTestFinished(() => redis.remove());
  const files = new DiskStore(newFolder());
  await files.write('originals/ab/film', [film]);
  await restored((await backups())[0], { redisUrl: redis.url, files, replace: true });
  expect(await files.has('originals/ab/film')).toBe(true);
});
