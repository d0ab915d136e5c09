import { expect, test } from 'vitest';
import { plainImage } from '../../support/images.ts';
import { workbench } from './workbench.ts';

const { convert } = await workbench();

async function takenAt(tags: Record<string, string>, format: 'jpeg' | 'avif' | 'png' | 'webp' = 'jpeg') {
  const photo = await plainImage({ width: 64, height: 64 }).withExif({ IFD2: tags })[format]().toBuffer();
  return (await convert(photo)).dimensions.takenAt;
}

// AVIF has HEIC's container, and unlike HEIC it can be written here.
test.each(['jpeg', 'avif', 'png', 'webp'] as const)('a %s says when it was taken', async (format) => {
  const tags = {
    DateTimeOriginal: '2021:07:04 18:30:05',
    OffsetTimeOriginal: '-03:30',
    SubSecTimeOriginal: '25',
  };
  expect(await takenAt(tags, format)).toBe(Date.parse('2021-07-04T18:30:05.250-03:30'));
});

test('a time with no zone is this machine’s', async () => {
  expect(await takenAt({ DateTimeOriginal: '1965:07:04 18:30:05' })).toBe(Date.parse('1965-07-04T18:30:05'));
});

test.each(['0000:00:00 00:00:00', 'yesterday'])(
  'a photo dated "%s" has no date',
  async (DateTimeOriginal) => {
    expect(await takenAt({ DateTimeOriginal })).toBeUndefined();
  },
);
