import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { S3Store } from '../../src/platform/files/s3-store.ts';
import { apiFor } from '../support/api.ts';
import { fetches } from '../support/attachments.ts';
import { openBucket } from '../support/bucket.ts';
import { hevcClip, voiceNote } from '../support/clips.ts';
import { converted } from '../support/conversions.ts';
import { importHistory } from '../support/history.ts';
import { openSite } from '../support/site.ts';
import { tusClient } from '../support/tus.ts';

async function openOnS3() {
  const { url, login } = await openBucket();
  const files = new S3Store({ url, ...login });
  const site = await openSite({}, { files });
  const [ada, ben] = await site.friends('Ada', 'Ben');
  return { site, ada, ben, stored: () => Readable.from(files.list('')).toArray() };
}

test('a video sent by tus is converted, seeks by the API, outlasts the trash and leaves nothing', async () => {
  const { site, ada, ben, stored } = await openOnS3();
  await ada.does('/posts', { uploads: await tusClient(site.url, ada).upload('us.mov', await hevcClip()) });
  await converted(site);
  const api = await apiFor(site, ben);
  const { url } = (await api.get('/posts/1')).body.attachments[0];
  const seek = () => api.request('GET', url, undefined, { Range: 'bytes=4-7' });
  expect(await seek()).toMatchObject({ status: 206, source: 'ftyp' });

  await ada.does('/posts/1/delete');
  await site.settle();
  expect((await seek()).status).toBe(404);
  await ada.does('/posts/1/restore');
  expect((await seek()).status).toBe(206);
  expect(await site.fakebook.check()).toEqual([]);

  await ada.does('/posts/1/delete', { forGood: 'yes' });
  await expect.poll(stored).toEqual([]);
});

test('a voice note in a group’s history plays, and goes when the import is undone', async () => {
  const { site, ada, ben, stored } = await openOnS3();
  const { groups, accounts } = site.fakebook;
  const id = await groups.create(ada.id, { name: 'Family' });
  await groups.memberships.admit(ada.id, id, ben.id);
  const file = { name: 'PTT-20160314-WA0001.opus', bytes: await voiceNote() };
  await importHistory(site.fakebook, ada.id, id, [{ at: '2016-03-14T10:00', from: 'Mum', file }]);
  await converted(site);
  const [address] = /\/media\/[^"]+\/audio\.m4a/.exec((await ben.opens(`/groups/${id}/history`)).source);
  expect((await fetches(site, ben, address)).status).toBe(200);

  await accounts.imports.undo(ada.id);
  await expect.poll(stored).toEqual([]);
});
