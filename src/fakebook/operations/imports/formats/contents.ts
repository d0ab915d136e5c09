import { Refusal } from '../../../model/errors.ts';
import type { RefusalReason } from '../../../model/refusals.ts';
import { Archive, type Part } from './archive.ts';
import { ArchiveReader } from './archive-reader.ts';
import { FacebookArchive } from './facebook/facebook.ts';
import type { Item } from './items.ts';
import { OwnDownload } from './own-download.ts';
import type { Tally } from './tally.ts';

function whyEmpty(reading: ArchiveReader): RefusalReason {
  const has = (name: RegExp): boolean => reading.files(name).length > 0;
  if (reading.tally.notes.length > 0)
    return { code: 'import-unreadable', notes: reading.tally.notes.join(' ') };
  if (has(/\.html$/) && !has(/\.json$/)) return { code: 'import-html' };
  return has(/\.zip$/) ? { code: 'import-zip-in-zip' } : { code: 'import-nothing-found' };
}

/** All that can be imported from these parts. What cannot is counted in `tally`. */
export async function* contentsOf(parts: Part[], ownName: string, tally: Tally): AsyncIterable<Item> {
  const archive = new Archive(tally);
  try {
    for (const part of parts) await archive.add(part);
    const reading = new ArchiveReader(archive, tally);
    let isEmpty = true;
    for (const format of [new FacebookArchive(reading, ownName), new OwnDownload(reading)]) {
      for await (const item of format.items()) {
        isEmpty = false;
        yield item;
      }
    }
    const { damagedFile, tooLarge, unsafePath, ...ofRecords } = tally.skipped;
    if (isEmpty && Object.keys(ofRecords).length === 0) throw new Refusal(whyEmpty(reading));
    reading.countUnread();
  } finally {
    archive.close();
  }
}
