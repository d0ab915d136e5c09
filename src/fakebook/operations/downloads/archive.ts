import { createWriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import ejs from 'ejs';
import { ZipFile } from 'yazl';
import { packagePath } from '../../../platform/package.ts';
import { directed } from '../../../platform/text/direction.ts';
import { plainText } from '../../../platform/text/marks.ts';
import { answerLabels, audiences, repeatLabels } from '../../model/labels.ts';
import { fileNameOf } from '../../model/photo.ts';
import type { Core } from '../../storage/core.ts';
import { isoTime } from '../../storage/upkeep.ts';
import type { Contents } from './contents.ts';

export const DOWNLOAD_FORMAT = 1;

/** Writes a member's zip: `fakebook.json`, `index.html` and `photos/`. One photo is open at a time. */
export async function writeArchive(
  { files, network }: Core,
  { sections, photos }: Contents,
  path: string,
): Promise<void> {
  const data = {
    format: DOWNLOAD_FORMAT,
    network: (await network.settings()).name,
    madeAt: isoTime(Date.now()),
    ...sections,
  };

  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  zip.on('error', (error: Error) => output.destroy(error));
  zip.addBuffer(Buffer.from(JSON.stringify(data, null, 2)), 'fakebook.json');
  zip.addBuffer(
    Buffer.from(
      await ejs.renderFile(packagePath('views/download/index.ejs'), {
        data,
        audiences,
        answerLabels,
        repeatLabels,
        directed,
        plainText,
      }),
    ),
    'index.html',
  );
  for (const [id, name] of photos) {
    // A photo that was deleted a moment ago is left empty: it must not cost the member all the rest.
    zip.addReadStreamLazy(name, { compress: false }, (supply) => {
      files.open(fileNameOf(id, 'large')).then(
        (file) =>
          supply(null, file?.content.on('error', (error) => output.destroy(error)) ?? Readable.from([])),
        (error: Error) => output.destroy(error),
      );
    });
  }
  zip.end();
  await pipeline(output, createWriteStream(path, { mode: 0o600 }));
}
