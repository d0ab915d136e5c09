import { statfs } from 'node:fs/promises';
import { expect, test, vi } from 'vitest';
import { packagePath } from '../../src/platform/package.ts';
import { restored } from '../support/backups.ts';
import { PASSWORD } from '../support/fakebook.ts';
import { openSite } from '../support/site.ts';

vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  return { ...real, statfs: vi.fn(real.statfs) };
});

const MB = 2 ** 20;

/** Ada is the admin. */
async function family() {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const { quotas } = site.fakebook.system;
  const sends = async (member, megabytes: number, path = '/posts') =>
    member.agent
      .post(path)
      .field({ text: 'Notes' })
      .attach('attachments', Buffer.alloc(megabytes * MB, 'a'), 'notes.txt');
  return { site, ada, ben, quotas, sends, used: async ({ id }) => (await quotas.of(id)).bytes / MB };
}

test('the admin sees who uses what, largest first, and a member sees their own', async () => {
  const { ada, ben, sends } = await family();
  await sends(ada, 1);
  await sends(ben, 2);
  await ada.does('/admin/storage', { gigabytes: '0,5' });
  await ada.does(`/admin/members/${ben.id}/storage`, { gigabytes: '2' });
  const page = await ada.opens('/admin/storage');
  expect(page.words).toContain('take 3 MB in all');
  expect(page.texts('.rows .meta')).toEqual(['2 MB of 2 GB', '1 MB of 512 MB']);
  expect((await ben.opens('/settings/data')).words).toContain('take 2 MB of your 2 GB');

  await ada.does(`/admin/members/${ben.id}/storage`, { gigabytes: '' });
  expect((await ben.opens('/settings/data')).words).toContain('of your 512 MB');
  await ada.does('/admin/storage', { gigabytes: '' });
  expect((await ben.opens('/settings/data')).words).toContain('take 2 MB.');
});

test('a limit that is no number of gigabytes is refused, and the old one stays', async () => {
  const { ada, quotas } = await family();
  await ada.does('/admin/storage', { gigabytes: '1 GB' });
  for (const gigabytes of ['lots', '-1', '500 MB', '1,000'])
    expect((await ada.sends('/admin/storage', { gigabytes })).refusal).toContain('number of gigabytes');
  expect((await quotas.of(ada.id)).limit).toBe(1024 * MB);
});

test('past the limit an upload is refused and words are not, until deleting gives the room back', async () => {
  const { site, ada, ben, sends, used } = await family();
  await ada.does('/admin/storage', { gigabytes: '0.00293' });
  await sends(ben, 2);
  expect((await sends(ben, 2)).text).toContain('you have 1 MB left of your 3 MB');
  await ben.does('/posts', { text: 'Still here' });
  await ben.does('/posts/1/delete');
  expect(await used(ben)).toBe(2);
  await site.fakebook.posts.delete(ben.id, 1);
  await site.settle();
  expect(await used(ben)).toBe(0);
  expect((await sends(ben, 2)).status).toBe(303);
});

test('an upload that would nearly fill the disk is refused', async () => {
  const { ada, quotas } = await family();
  vi.mocked(statfs).mockResolvedValueOnce({ bavail: 1000, bsize: MB });
  await expect(quotas.check(ada.id, 900 * MB)).rejects.toThrow('disk is nearly full');
  vi.mocked(statfs).mockResolvedValueOnce({ bavail: 1000, bsize: MB });
  await expect(quotas.check(ada.id, 700 * MB)).resolves.toBeUndefined();
});

test('the check finds a wrong count, a rebuild mends it, and erasing a member clears theirs', async () => {
  const { site, ada, ben, quotas, sends, used } = await family();
  const { fakebook, redis, keys } = site;
  await sends(ada, 1);
  await sends(ben, 1, '/posts/1/comments');
  await fakebook.messages.sendTo(ben.id, ada.id, { text: 'Hello' });
  await sends(ben, 2, '/messages/1');
  await site.settle();
  expect([await used(ada), await used(ben)]).toEqual([1, 3]);

  for (const [finding, wreck] of Object.entries({
    'is not counted': () => redis.del(keys.storageSizes, keys.storageUse),
    'is not the sum': () => redis.zincrby(keys.storageUse, 5, ben.id),
    'is gone, but still counts': () => quotas.count(ben.id, 'abcdef', 5),
  })) {
    await wreck();
    expect((await fakebook.check())[0]).toContain(finding);
    await fakebook.rebuild();
    expect([await used(ada), await used(ben), await fakebook.check()]).toEqual([1, 3, []]);
  }

  await ada.does(`/admin/members/${ben.id}/storage`, { gigabytes: '2' });
  await ada.does(`/admin/members/${ben.id}/remove`, { password: PASSWORD });
  await site.settle();
  expect(await quotas.of(ben.id)).toEqual({ bytes: 0, limit: undefined });
  expect(await redis.hvals(keys.storageSizes)).toEqual([`${ada.id}:${MB}`]);
});

test('the photos of an earlier release are counted when its data is migrated', async () => {
  const { files, quotas } = (await restored(packagePath('test/fixtures/format-3.fakebook'))).fakebook.system;
  let stored = 0;
  for await (const name of files.list('photos')) stored += await files.size(name);
  expect(stored).toBeGreaterThan(0);
  expect((await quotas.of(1)).bytes).toBe(stored);
});
