import { once } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { uniqueNames } from '../../src/platform/text/file-names.ts';
import { sizedZip, streamedZip } from '../../src/platform/zip.ts';
import { unzip } from '../support/zip.ts';

const entry = (name: string) => ({ name, bytes: 2, open: async () => Readable.from([Buffer.from('hi')]) });

test.each([1, 600, 1500])('a zip of %i files is as long as it said', async (count) => {
  const { bytes, content } = await sizedZip(
    Array.from({ length: count }, (_, n) => entry(`photos/${n}.webp`)),
  );
  const zip = await buffer(content);
  expect(zip.length).toBe(bytes);
  expect(Object.keys(await unzip(zip))).toHaveLength(count);
});

test('a zip that is closed closes its open file, and opens no other', async () => {
  const opened: PassThrough[] = [];
  let hasEnded = false;
  const zip = streamedZip(async function* () {
    try {
      for (const name of ['a', 'b']) {
        opened.push(new PassThrough());
        yield { name, modifiedAt: 0, content: opened.at(-1) };
      }
    } finally {
      hasEnded = true;
    }
  });
  await once(zip, 'data');
  zip.destroy();
  await expect.poll(() => hasEnded).toBe(true);
  expect(opened.map((file) => file.destroyed)).toEqual([true]);
});

test('a file that cannot be read fails the zip, so that it does not pass for whole', async () => {
  const { content } = await sizedZip([
    entry('a'),
    { ...entry('b'), open: () => Promise.reject(new Error('Gone')) },
  ]);
  await expect(buffer(content)).rejects.toThrow('Gone');
});

test('names in a zip are safe on any system, and never the same', () => {
  const unique = uniqueNames();
  expect(['a.pdf', 'A.PDF', 'a (2).pdf', '../b:c.txt', '..', 'con.txt', 'חשבון.pdf'].map(unique)).toEqual([
    'a.pdf',
    'A (2).PDF',
    'a (2) (2).pdf',
    'b c.txt',
    'file',
    '_con.txt',
    'חשבון.pdf',
  ]);
  expect(unique(`${'字'.repeat(200)}.pdf`)).toBe(`${'字'.repeat(66)}.pdf`);
});
