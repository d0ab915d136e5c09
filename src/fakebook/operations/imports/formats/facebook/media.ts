import { limits } from '../../../../model/limits.ts';
import type { Entry } from '../archive.ts';
import type { ArchiveReader } from '../archive-reader.ts';
import { Fingerprints } from '../fingerprints.ts';
import type { AlbumItem, AttachmentItem, PostItem } from '../items.ts';
import { type Fields, fieldsOf, lineOf, listOf, stringOf, textOf, timeOf } from '../values.ts';
import { untitled } from '../wording.ts';
import { wordsOf } from './post-record.ts';

/** The photos and videos of a Facebook archive: in albums, in posts, or loose. */
export class FacebookMedia {
  private readonly found = new Map<string, AttachmentItem[]>();
  private readonly placed = new Set<string>();

  constructor(private readonly reading: ArchiveReader) {}

  /** What is wrong with a file, and the comments on it, are counted once, however many records refer to it. */
  attachment(media: Fields, kind?: 'video'): AttachmentItem[] {
    const uri = stringOf(media.uri);
    if (!this.found.has(uri)) {
      this.found.set(uri, this.reading.attachment(uri, kind));
      this.reading.tally.skip('comment', listOf(media.comments).length);
    }
    const alt = lineOf(wordsOf(media.description), limits.alt) || undefined;
    return (this.found.get(uri) ?? []).map((item) => ({ ...item, alt }));
  }

  /** These are in an album or on the timeline. Stored keys of loose photos depend on just which are. */
  place(media: Fields[]): void {
    for (const { uri } of media) this.placed.add(stringOf(uri));
  }

  async *album(entry: Entry): AsyncIterable<AlbumItem> {
    const { reading } = this;
    const album = await reading.whole(entry);
    const title = lineOf(textOf(album.name), limits.name) || untitled.album;
    const key = reading.fingerprintsFor(entry).next('album', title);
    const listed = listOf(album.photos).map(fieldsOf);
    const times = listed.flatMap((media) => timeOf(media.creation_timestamp, 1000) ?? []);
    const at = times.sort((a, b) => a - b)[0] ?? timeOf(album.last_modified_timestamp, 1000);
    if (!at) return reading.tally.skip(listed.length > 0 ? 'badDate' : 'empty');

    this.place(listed);
    reading.tally.skip('comment', listOf(album.comments).length);
    const turns = new Fingerprints();
    const attachments = listed.flatMap((media) => {
      const takenAt = timeOf(media.creation_timestamp, 1000) ?? at;
      const caption = wordsOf(media.description) || undefined;
      const details = { key: turns.next(key, takenAt), at: takenAt, caption };
      return this.attachment(media).map((item) => ({ ...item, ...details }));
    });
    yield { kind: 'album', key, title, at, text: wordsOf(album.description), attachments };
  }

  async *loose(entry: Entry, kind: 'photo' | 'video'): AsyncIterable<PostItem> {
    const { reading } = this;
    for await (const { value } of reading.pieces(entry)) {
      const media = fieldsOf(value);
      const [uri, at] = [stringOf(media.uri), timeOf(media.creation_timestamp, 1000)];
      if (!uri) reading.tally.skip('notUnderstood');
      else if (this.placed.has(uri)) continue;
      else if (!at) reading.passOver(uri, 'badDate');
      else {
        this.place([media]);
        const key = reading.fingerprintsFor(entry).next(kind, at);
        const attachments = this.attachment(media, kind === 'video' ? kind : undefined);
        if (attachments.length > 0)
          yield { kind: 'post', key, at, text: wordsOf(media.description), attachments, isUnplaced: true };
      }
    }
  }
}
