import { Readable } from 'node:stream';
import ejs from 'ejs';
import pLimit from 'p-limit';
import type { CompleteStore, StoredFile } from '../../../platform/files/file-store.ts';
import { packagePath } from '../../../platform/package.ts';
import { directed } from '../../../platform/text/direction.ts';
import { plainText } from '../../../platform/text/marks.ts';
import { type SizedEntry, sizedZip } from '../../../platform/zip.ts';
import { answerLabels, audiences, repeatLabels } from '../../model/labels.ts';
import type { Core } from '../../storage/core.ts';
import { isoTime } from '../../storage/upkeep.ts';
import type { Contents } from './contents.ts';

export const DOWNLOAD_FORMAT = 1;

/** On S3, each file's size is a request. */
const SIZES_AT_ONCE = 32;

/** A member's zip: `fakebook.json`, `index.html` and their attachments, which are read from the store as it is sent. */
export async function openArchive(
  { files, network }: Core,
  { sections, paths }: Contents,
): Promise<StoredFile> {
  const data = {
    format: DOWNLOAD_FORMAT,
    network: (await network.settings()).name,
    madeAt: isoTime(Date.now()),
    ...sections,
  };
  const page = await ejs.renderFile(packagePath('views/download/index.ejs'), {
    data,
    audiences,
    answerLabels,
    repeatLabels,
    directed,
    plainText,
  });
  const stored = await pLimit(SIZES_AT_ONCE).map([...paths], ([name, path]) =>
    storedEntry(files, name, path),
  );
  return sizedZip([
    textEntry('fakebook.json', JSON.stringify(data, null, 2)),
    textEntry('index.html', page),
    ...stored.flat(),
  ]);
}

function textEntry(name: string, text: string): SizedEntry {
  const bytes = Buffer.from(text);
  return { name, bytes: bytes.length, open: async () => Readable.from([bytes]) };
}

/** A file that is deleted meanwhile is left out or blank: it must not cost the member all the rest. */
async function storedEntry(files: CompleteStore, storedName: string, name: string): Promise<SizedEntry | []> {
  const bytes = await files.size(storedName);
  if (bytes === undefined) return [];
  const open = async () => (await files.open(storedName))?.content ?? Readable.from(zeros(bytes));
  return { name, bytes, open };
}

function* zeros(bytes: number): Iterable<Buffer> {
  const block = Buffer.alloc(64 * 1024);
  for (let left = bytes; left > 0; left -= block.length) yield block.subarray(0, left);
}
