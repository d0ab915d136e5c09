import { mkdir, readdir, readFile, rename, rm, stat, statfs, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { BackupCopyOptions } from '../../../../src/fakebook/operations/backups/copy-options.ts';
import { findBackup } from '../../../../src/fakebook/operations/backups/find-copy.ts';
import { readBackupState } from '../../../../src/fakebook/operations/backups/state.ts';
import { DiskStore } from '../../../../src/platform/files/disk-store.ts';
import { createLog } from '../../../../src/platform/log.ts';
import { DAY } from '../../../../src/platform/time/units.ts';
import { newFolder, restored } from '../../../support/backups.ts';
import { freshPrefix, openNetwork } from '../../../support/fakebook.ts';
import { openSite } from '../../../support/site.ts';

vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  return { ...real, statfs: vi.fn(real.statfs) };
});

const FIRST_NOON = new Date(2020, 0, 1, 12).getTime();
const passphrase = 'seven geese in a row';

/** A network that keeps two backups. Given a `home`, it is that network, started with other settings. */
async function copying(
  backupCopy: BackupCopyOptions,
  home = { prefix: freshPrefix(), dataDir: newFolder() },
) {
  const network = await openNetwork({ ...home, nightlyBackups: 2, backupCopy, log: createLog('silent') });
  const { accounts, admin, system } = network.fakebook;
  if ((await accounts.count()) === 0) await network.member('Ada');
  return {
    ...network,
    home,
    night: (number: number) => admin.backups.nightly(FIRST_NOON + number * DAY),
    state: () => readBackupState(system.store),
    async addPhoto(name: string) {
      const upload = join(newFolder(), name);
      await writeFile(upload, `a photo of ${name}`);
      await system.files.put(`photos/${name}`, upload);
    },
    unread: () => network.redis.zrange(network.keys.unreadNotifications(1), 0, -1),
    readAll: () => network.redis.del(network.keys.unreadNotifications(1)),
  };
}

async function pathsIn(folder: string, pattern = /./) {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  return paths.filter((path) => pattern.test(path)).sort();
}

const backupsIn = (folder: string) => pathsIn(folder, /nightly-/);
const photosIn = (folder: string) => pathsIn(folder, /files\/[0-9a-f]{64}/);

async function fetched(place: BackupCopyOptions & { to: string }) {
  const { location, fetch } = await findBackup(place);
  return fetch ? fetch(newFolder()) : location;
}

async function restoredFrom(to: string, home = { prefix: freshPrefix(), dataDir: newFolder() }) {
  await restored(await fetched({ to }), { ...home, replace: true });
  return home;
}

test.each([undefined, passphrase])(
  'only new files are copied, and only its own rotate (passphrase: %s)',
  async (passphrase) => {
    const to = newFolder();
    const { night, addPhoto, fakebook } = await copying({ to, passphrase });
    await addPhoto('picnic');
    await night(1);
    const [picnic] = await photosIn(to);
    const { ino } = await stat(picnic);
    const strangers = [join(to, 'nightly-2001-01-01T000000Z.fakebook'), join(dirname(picnic), 'notes.txt')];
    for (const path of strangers) await writeFile(path, 'not yours');
    await addPhoto('beach');
    await night(2);
    expect((await stat(picnic)).ino).toBe(ino);

    await fakebook.system.files.delete('photos/picnic');
    await night(3);
    expect(await photosIn(to)).toContain(picnic);
    await night(4);
    expect(await photosIn(to)).toHaveLength(1);
    expect(await photosIn(to)).not.toContain(picnic);
    expect(await backupsIn(join(to, 'fakebook-backups'))).toHaveLength(2);
    expect(await pathsIn(to)).toEqual(expect.arrayContaining(strangers));
  },
);

test('a backup appears only after its files, and a failed copy is tried again', async () => {
  const to = newFolder();
  const { night, addPhoto, state } = await copying({ to });
  await night(1);
  await addPhoto('picnic');
  const put = vi.spyOn(DiskStore.prototype, 'write').mockRejectedValueOnce(new Error('no space left'));
  onTestFinished(() => put.mockRestore());
  await night(2);
  expect(await backupsIn(to)).toHaveLength(1);
  expect((await state()).copyFailure?.reason).toContain('no space left');

  await night(2);
  expect(await backupsIn(to)).toHaveLength(2);
  expect((await state()).copyFailure).toBeUndefined();
});

test('a new network leaves the backups of the lost one alone, even after one of them replaces it', async () => {
  const to = newFolder();
  await (await copying({ to })).night(1);
  const [lost] = await backupsIn(to);
  const newcomer = await copying({ to });
  for (const number of [2, 3, 4]) await newcomer.night(number);
  await expect(fetched({ to })).rejects.toThrow(`fakebook restore ${lost}`);

  await restoredFrom(lost, newcomer.home);
  await newcomer.night(5);
  expect((await backupsIn(dirname(lost))).map((path) => basename(path))).toEqual([
    basename(lost),
    (await newcomer.state()).last?.file,
  ]);
});

test('a restored network carries on in its folder, and one that still runs moves to another', async () => {
  const to = newFolder();
  const first = await copying({ to });
  await first.addPhoto('picnic');
  await first.night(1);
  const second = await copying({ to }, await restoredFrom(to));
  await second.night(2);
  const seconds = await backupsIn(to);
  expect(new Set(seconds.map(dirname)).size).toBe(1);
  expect((await second.state()).copy?.newFiles).toBe(0);

  for (const number of [2, 3, 4]) await first.night(number);
  expect(await backupsIn(to)).toHaveLength(4);
  expect(await backupsIn(to)).toEqual(expect.arrayContaining(seconds));
});

test('a network restored from an older backup does not rotate the newer ones', async () => {
  const to = newFolder();
  const lost = await copying({ to });
  for (const number of [1, 2]) await lost.night(number);
  const before = await backupsIn(to);
  const { night } = await copying({ to }, await restoredFrom(before[0]));
  for (const number of [3, 4]) await night(number);
  expect(await backupsIn(to)).toHaveLength(4);
  expect(await backupsIn(to)).toEqual(expect.arrayContaining(before));
});

test('an unmounted disk gets nothing, and the admin is told once, until it is back', async () => {
  const [to, disk] = [newFolder(), join(newFolder(), 'unplugged')];
  const { night, state, unread, readAll } = await copying({ to });
  await night(1);
  expect(await unread()).toEqual([]);
  await rename(to, disk);
  await mkdir(to);
  await night(2);
  expect(await readdir(to)).toEqual([]);
  expect((await state()).copyFailure?.reason).toContain('Is its disk mounted?');
  expect(await unread()).toEqual([expect.stringContaining('backupCopyFailed')]);
  await readAll();
  await night(3);
  expect(await unread()).toEqual([]);

  await rename(disk, to);
  await night(3);
  expect((await state()).copyFailure).toBeUndefined();
  await rename(to, disk);
  await night(4);
  expect(await unread()).toHaveLength(1);
});

test('a full disk, and the backup that it stops, are news until there is room', async () => {
  const { night, unread, fakebook } = await copying({});
  vi.mocked(statfs).mockResolvedValue({ bavail: 1, blocks: 1e6, bsize: 4096 });
  onTestFinished(() => void vi.mocked(statfs).mockReset());
  await night(1);
  expect((await unread()).sort().join()).toMatch(/backupFailed.*diskFull/);
  expect((await fakebook.admin.health.problems()).join()).toContain('nearly full');
  vi.mocked(statfs).mockResolvedValue({ bavail: 1e6, blocks: 1e6, bsize: 4096 });
  await night(1);
  expect(await unread()).toEqual([]);
});

test('adding a passphrase encrypts the copies that are there', async () => {
  const to = newFolder();
  const plain = await copying({ to });
  await plain.addPhoto('picnic');
  for (const number of [1, 2]) await plain.night(number);
  const [digest] = (await photosIn(to)).map((path) => basename(path));
  await (await copying({ to, passphrase }, plain.home)).night(2);

  const paths = (await pathsIn(to)).filter((path) => basename(path) !== 'owner');
  expect(paths).toHaveLength(4);
  expect(paths.join()).not.toContain(digest);
  for (const path of paths) expect(await readFile(path, 'latin1')).toMatch(/^age-encryption.org\/v1\n/);
});

test.each([
  ['another', 'is not the passphrase'],
  [undefined, 'BACKUP_PASSPHRASE is not set'],
])('with the passphrase changed to %s, nothing is copied or restored', async (changed, reason) => {
  const to = newFolder();
  const first = await copying({ to, passphrase });
  await first.night(1);
  const before = await pathsIn(to);
  const { night, state } = await copying({ to, passphrase: changed }, first.home);
  await night(2);
  expect((await state()).copyFailure?.reason).toContain(reason);
  expect(await pathsIn(to)).toEqual(before);
  await expect(fetched({ to, passphrase: changed })).rejects.toThrow(reason);
});

test('an encrypted photo that is cut short or missing is named', async () => {
  const place = { to: newFolder(), passphrase };
  const { night, addPhoto } = await copying(place);
  await addPhoto('picnic');
  await night(1);
  const [photo] = await photosIn(place.to);
  await writeFile(photo, (await readFile(photo)).subarray(0, -1));
  await expect(fetched(place)).rejects.toThrow(`${photo} has been altered or damaged`);
  await rm(photo);
  await expect(fetched(place)).rejects.toThrow(`${photo} is missing`);
});

test('the health page shows the last copy, and a failure since', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  expect((await ada.opens('/admin/health')).words).toContain('BACKUP_TO');
  await site.redis.hset(site.keys.backups, {
    copy: JSON.stringify({ at: 0, to: '/mnt/usb', isEncrypted: true, cautions: [] }),
    copyFailure: JSON.stringify({ at: 1, reason: 'Is its disk mounted?' }),
  });
  const page = await ada.opens('/admin/health');
  expect(page.words).toContain('/mnt/usb, encrypted');
  expect(page.refusal).toContain('Is its disk mounted?');
});
