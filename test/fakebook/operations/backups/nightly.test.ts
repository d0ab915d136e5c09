import { readdir, rm, statfs, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { newFolder, restored } from '../../../support/backups.ts';
import { openNetwork } from '../../../support/fakebook.ts';
import { openSite } from '../../../support/site.ts';

vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  return { ...real, statfs: vi.fn(real.statfs) };
});

const DAY_MS = 86_400_000;

async function withNightly() {
  const options = { dataDir: newFolder(), nightlyBackups: 2 };
  const network = await openNetwork(options);
  const folder = join(options.dataDir, 'backups');
  const made = async () => (await readdir(folder).catch(() => [])).filter((name) => name !== 'files').sort();
  return { ...network, options, folder, made };
}

test('two processes make one backup a night, and none of an empty network', async () => {
  const { fakebook, prefix, options, member, made } = await withNightly();
  const other = await openNetwork({ ...options, prefix });
  const noon = new Date(2030, 0, 1, 12).getTime();
  await fakebook.admin.backups.nightly(noon);
  expect(await made()).toEqual([]);
  await member('Ada');
  await Promise.all([
    fakebook.admin.backups.nightly(noon),
    other.fakebook.admin.backups.nightly(noon + 5000),
  ]);
  expect(await made()).toHaveLength(1);
});

test('the backups that are kept share one copy of each file, which a restore checks', async () => {
  const { fakebook, options, folder, member, made } = await withNightly();
  await member('Ada');
  const upload = join(options.dataDir, 'upload');
  await writeFile(upload, 'a photo');
  await fakebook.system.files.put('photos/one', upload);
  await fakebook.admin.backups.nightly(Date.now() - 9 * DAY_MS);
  const unused = join(folder, 'files', 'unused');
  await writeFile(unused, '');
  for (const days of [3, 0]) await fakebook.admin.backups.nightly(Date.now() - days * DAY_MS);
  expect(await made()).toHaveLength(2);
  expect(await readdir(join(folder, 'files'))).toHaveLength(1);

  const oldest = join(folder, (await made())[0]);
  expect(await (await restored(oldest)).fakebook.system.files.has('photos/one')).toBe(true);
  await rm(join(folder, 'files'), { recursive: true });
  await expect(restored(oldest)).rejects.toThrow('missing or altered');
});

test('a full disk skips the backup, and the admin is told until one succeeds', async () => {
  const { fakebook, redis, keys, member, made } = await withNightly();
  const ada = await member('Ada');
  await redis.sadd(keys.admins, ada);
  vi.mocked(statfs).mockResolvedValueOnce({ bavail: 1, bsize: 4096 });
  await fakebook.admin.backups.nightly();
  expect(await made()).toEqual([]);
  expect((await fakebook.admin.health.report(ada)).backups.failure.reason).toContain('too full');
  await fakebook.admin.backups.nightly();
  expect((await fakebook.admin.health.report(ada)).backups).toEqual({
    last: expect.objectContaining({ file: (await made())[0] }),
  });
});

test('the health page shows the last backup, and a failure since', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  expect((await ada.opens('/admin/health')).words).toContain('Last nightly backupNone');
  await site.redis.hset(site.keys.backups, {
    last: JSON.stringify({ at: 0, file: 'nightly', bytes: 1 }),
    failure: JSON.stringify({ at: 1, reason: 'No room.' }),
  });
  const page = await ada.opens('/admin/health');
  expect(page.texts('.facts time')).toHaveLength(1);
  expect(page.refusal).toContain('No room.');
});
