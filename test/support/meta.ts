import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withContents } from '../../src/fakebook/operations/imports/formats/contents.ts';
import { zipOf } from './archives.ts';

export const TIME = 1_300_000_000;
export const POSTS = 'posts/your_posts_1.json';

export const media = (name, more = {}) => ({ uri: `media/${name}`, creation_timestamp: TIME, ...more });

/** A record of a Facebook posts file. */
export const record = (words, { attached = [], ...more } = {}) => ({
  timestamp: TIME,
  data: words ? [{ post: words }] : [],
  attachments: attached.map((item) => ({ data: [item] })),
  ...more,
});

/** What the readers make of these files. Each that `media` names is there, unless its name starts with "gone". */
export async function read(files) {
  const named = JSON.stringify(files).match(/media\/(?!gone)[\w.]+(?=")/g) ?? [];
  const zip = await zipOf({ ...Object.fromEntries(named.map((name) => [name, Buffer.from('x')])), ...files });
  const folder = await mkdtemp(join(tmpdir(), 'archive-'));
  const [path, items] = [join(folder, 'archive.zip'), []];
  const ofKind = (wanted) => items.filter(({ kind }) => kind === wanted);
  try {
    await writeFile(path, zip);
    return await withContents([{ path, name: 'archive.zip' }], 'Ada', async (contents) => {
      for await (const item of contents.items())
        items.push({ ...item, files: item.attachments?.map(({ name }) => name) });
      const { kind, tally } = contents;
      return { kind, items, posts: ofKind('post'), messages: ofKind('message'), skipped: tally.skipped };
    });
  } finally {
    await rm(folder, { recursive: true });
  }
}
