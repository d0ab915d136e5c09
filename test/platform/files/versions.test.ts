import { expect, test } from 'vitest';
import { packagePath } from '../../../src/platform/package.ts';
import { openNetwork } from '../../support/fakebook.ts';
import { versionedBucket } from '../../support/versioned-bucket.ts';

const file = packagePath('LICENSE');

test.each([true, false])(
  'a delete erases every version of a file and of no other (markers announced: %s)',
  async (announcesMarkers) => {
    const bucket = await versionedBucket({ announcesMarkers });
    for (const name of ['photos/1', 'photos/12', 'photos/1', 'photos/1']) await bucket.store.put(name, file);
    await bucket.store.delete('photos/1');
    expect(await bucket.store.check()).toEqual([]);
    expect(bucket.versions.map(({ key }) => key)).toEqual(['site/photos/12']);
  },
);

test.each(['versions', 'versionId'])(
  'where requests with ?%s are refused, the file stays hidden and doctor says so',
  async (parameter) => {
    const bucket = await versionedBucket();
    const { fakebook } = await openNetwork({ files: bucket.store });
    bucket.refuses = (_method, query) => query.has(parameter);
    await bucket.store.put('photos/1', file);
    await bucket.store.delete('photos/1');
    expect(bucket.versions.map(({ isMarker }) => isMarker)).toEqual([true, false]);
    expect(await fakebook.admin.health.problems()).toEqual([
      expect.stringMatching(/versioned, and what members delete stays in it.*403 AccessDenied/),
    ]);

    bucket.refuses = () => false;
    expect(await fakebook.admin.health.problems()).toEqual([expect.stringContaining('of 1 deleted file.')]);
  },
);

test('a locked version keeps the marker that hides it', async () => {
  const bucket = await versionedBucket();
  await bucket.store.put('photos/1', file);
  const [{ id }] = bucket.versions;
  bucket.refuses = (_method, query) => query.get('versionId') === id;
  await bucket.store.delete('photos/1');
  expect(bucket.versions.map(({ isMarker }) => isMarker)).toEqual([true, false]);
});
