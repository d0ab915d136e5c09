import { posix } from 'node:path';
import { excerpt } from '../../../../platform/text/clean.ts';
import { importLimits, limits } from '../../../model/limits.ts';
import { type Archive, type Entry, leavesArchive } from './archive.ts';
import { Fingerprints } from './fingerprints.ts';
import type { AttachmentItem } from './items.ts';
import { type Piece, piecesOf, UnreadableJson, Whole } from './json.ts';
import type { Reason, Tally } from './tally.ts';
import type { Fields } from './values.ts';
import { fileFaults } from './wording.ts';

const VIDEO = /\.(mp4|m4v|mov|avi|wmv|flv|mkv|webm|3gp|mpe?g|m2?ts)$|(^|\/)videos\/[^/.]+$/i;

const MOST_BYTES = { photo: limits.photoBytes, video: limits.videoBytes, file: limits.fileBytes };

/** One pass through an archive: what the readers of every format share. */
export class ArchiveReader {
  private readonly scopes = new Map<string, Fingerprints>();

  constructor(
    readonly archive: Archive,
    readonly tally: Tally,
  ) {}

  files(name: RegExp): Entry[] {
    return this.archive.entries
      .filter((entry) => name.test(`/${entry.path}`))
      .sort((a, b) => a.path.localeCompare(b.path, 'en', { numeric: true }));
  }

  /** A damaged file gives what comes before the damage, and is named in the report. */
  async *each<Value>(
    files: RegExp | Entry[],
    read: (entry: Entry) => AsyncIterable<Value>,
  ): AsyncIterable<Value> {
    for (const entry of Array.isArray(files) ? files : this.files(files)) {
      entry.isUsed = true;
      try {
        yield* read(entry);
      } catch (error) {
        if (!(error instanceof UnreadableJson)) throw error;
        this.tally.skip(error.fault === 'size' ? 'tooLarge' : 'damagedFile');
        this.tally.note(`${excerpt(entry.path, 200)} ${fileFaults[error.fault]}`);
      }
    }
  }

  async *pieces(entry: Entry): AsyncIterable<Piece> {
    if (entry.bytes > importLimits.jsonBytes) throw new UnreadableJson('size');
    const content = await entry.open().catch((error: Error) => {
      throw 'syscall' in error ? error : new UnreadableJson('packing');
    });
    yield* piecesOf(content);
  }

  async whole(entry: Entry): Promise<Fields> {
    const whole = new Whole();
    for await (const piece of this.pieces(entry)) whole.add(piece);
    return whole.fields;
  }

  /** Turns run on through a folder's numbered files, and start again in a second copy of that folder. */
  fingerprintsFor({ part, path }: Entry): Fingerprints {
    const scope = `${part}/${posix.dirname(path)}`;
    const fingerprints = this.scopes.get(scope) ?? new Fingerprints();
    this.scopes.set(scope, fingerprints);
    return fingerprints;
  }

  /** The file at this address, or nothing and a count of why not. Without a `kind`, it is a photo or a video. */
  attachment(
    uri: string,
    kind: AttachmentItem['kind'] = VIDEO.test(uri) ? 'video' : 'photo',
  ): AttachmentItem[] {
    if (leavesArchive(uri)) return this.skip('unsafePath');
    const entry = this.archive.find(uri);
    if (!entry) return this.skip('missingPhoto');
    if (entry.bytes > MOST_BYTES[kind]) return this.skip('tooLarge');
    return [{ kind, entry, name: posix.basename(uri) }];
  }

  /** Whether the archive has this file, which is then not counted as unread. */
  claim(uri: string): boolean {
    return uri !== '' && this.archive.find(uri) !== undefined;
  }

  /** Counts a file as what it is, so that it is not counted again as unread. */
  passOver(uri: string, reason: Reason): void {
    this.archive.find(uri);
    this.tally.skip(reason);
  }

  skip(reason: Reason): never[] {
    this.tally.skip(reason);
    return [];
  }

  countUnread(): void {
    for (const { isUsed, path } of this.archive.entries)
      if (!isUsed) this.tally.skip(VIDEO.test(path) ? 'video' : 'otherFile');
  }
}
