import { limits } from '../../../../model/limits.ts';
import type { Entry } from '../archive.ts';
import type { ArchiveReader } from '../archive-reader.ts';
import { Fingerprints } from '../fingerprints.ts';
import type { AlbumItem, AttachmentItem, Item, PostItem } from '../items.ts';
import { Whole } from '../json.ts';
import {
  type Fields,
  fieldsOf,
  isFields,
  lineOf,
  listOf,
  paragraphs,
  stringOf,
  textOf,
  timeOf,
} from '../values.ts';
import { untitled } from '../wording.ts';

const POSTS = /\/your_posts(_+check_ins_+photos_and_videos)?(_\d+)?\.json$/;
const ALBUMS = /\/album\/[^/]+\.json$/;
const LOOSE_PHOTOS = /\/your_uncategorized_photos(_\d+)?\.json$/;
const VIDEOS = /\/your_videos(_\d+)?\.json$/;

/** Facebook stores a tagged name as `@[100001:2048:Ada Lovelace]`. */
const wordsOf = (value: unknown): string => textOf(value).replace(/@\[\d+:\d+:([^\]]{1,200})\]/g, '$1');

/** Posts and albums. A photo or video that is in both is kept once: its post joins the album. */
export class FacebookPosts {
  private readonly albums: AlbumItem[] = [];
  private readonly albumOf = new Map<Entry, string>();
  private readonly posted = new Set<Entry>();
  private readonly found = new Map<string, AttachmentItem[]>();

  constructor(private readonly reading: ArchiveReader) {}

  async *items(): AsyncIterable<Item> {
    const { reading } = this;
    yield* reading.each(ALBUMS, (entry) => this.readAlbum(entry));
    // Only once the posts are read is it known which photos are left for the albums.
    const joining: PostItem[] = [];
    for await (const item of reading.each(POSTS, (entry) => this.readPosts(entry))) {
      if (item.kind === 'post' && item.albumKey) joining.push(item);
      else yield item;
    }
    for (const album of this.albums)
      yield { ...album, attachments: album.attachments.filter(({ entry }) => !this.posted.has(entry)) };
    yield* joining;
    yield* reading.each(LOOSE_PHOTOS, (entry) => this.readLoose(entry, 'photo'));
    yield* reading.each(VIDEOS, (entry) => this.readLoose(entry, 'video'));
  }

  /** What is wrong with a file is counted once, however many records refer to it. */
  private attachment(media: Fields, kind?: 'video'): AttachmentItem[] {
    const uri = stringOf(media.uri);
    const found = this.found.get(uri) ?? this.reading.attachment(uri, kind);
    this.found.set(uri, found);
    const alt =
      lineOf(this.reading.tally.shortened(wordsOf(media.description), limits.alt), limits.alt) || undefined;
    return found.map((item) => ({ ...item, alt }));
  }

  /** Yields nothing: albums are held back until the posts are read. */
  private async *readAlbum(entry: Entry): AsyncIterable<Item> {
    const album = await this.reading.whole(entry);
    const title = lineOf(textOf(album.name), limits.name) || untitled.album;
    const key = this.reading.fingerprintsFor(entry).next('album', title);
    const listed = listOf(album.photos).map(fieldsOf);
    const times = listed.flatMap((media) => timeOf(media.creation_timestamp, 1000) ?? []);
    const at = times.sort((a, b) => a - b)[0] ?? timeOf(album.last_modified_timestamp, 1000);
    if (!at) return this.reading.tally.skip(listed.length > 0 ? 'badDate' : 'empty');

    const turns = new Fingerprints();
    const attachments = listed.flatMap((media) => {
      const takenAt = timeOf(media.creation_timestamp, 1000) ?? at;
      const photoKey = turns.next(key, takenAt);
      return this.attachment(media).map((item) => ({ ...item, key: photoKey, at: takenAt }));
    });
    for (const item of attachments) this.albumOf.set(item.entry, key);
    this.albums.push({ kind: 'album', key, title, at, text: wordsOf(album.description), attachments });
  }

  private async *readPosts(entry: Entry): AsyncIterable<Item> {
    const turns = this.reading.fingerprintsFor(entry);
    const bare = new Whole();
    for await (const piece of this.reading.pieces(entry)) {
      if (/^(status_updates(_v2)?)?$/.test(piece.key)) yield* this.post(piece.value, turns);
      else bare.add(piece);
    }
    if (Object.keys(bare.fields).length > 0) yield* this.post(bare.fields, turns);
  }

  private post(post: unknown, turns: Fingerprints): PostItem[] {
    const { reading } = this;
    if (!isFields(post) || !(post.data || post.attachments || post.title || post.timestamp))
      return reading.skip('notUnderstood');
    const at = timeOf(post.timestamp, 1000);
    if (!at) return reading.skip('badDate');

    const words = paragraphs(listOf(post.data).map((item) => wordsOf(fieldsOf(item).post)));
    // File names are left out: they differ from one download to the next.
    const key = turns.next('post', at, words);
    const attached = listOf(post.attachments).flatMap((one) => listOf(fieldsOf(one).data).map(fieldsOf));
    const media = attached.map((item) => item.media).filter(isFields);
    const listed = media.flatMap((one, index) =>
      this.attachment(one).map((item) => ({ ...item, key: String(index) })),
    );
    const attachments = [...new Map(listed.map((item) => [item.entry, item])).values()];
    const caption = words || (media.length === 1 ? wordsOf(media[0]?.description) : '');
    const text = paragraphs([caption, ...attached.map((item) => this.attachedText(item, caption))]);
    reading.tally.skip('tag', listOf(post.tags).length);
    if (!text && attachments.length === 0) return reading.skip('empty');

    const albumKeys = attachments.map(({ entry }) => this.albumOf.get(entry));
    const albumKey = new Set(albumKeys).size === 1 ? albumKeys[0] : undefined;
    if (!albumKey) reading.tally.skip('photoInPost', albumKeys.filter(Boolean).length);
    for (const { entry } of attachments) this.posted.add(entry);
    return [{ kind: 'post', key, at, text, attachments, albumKey }];
  }

  /** Links and places become lines of the post. Coordinates are not kept. */
  private attachedText(item: Fields, words: string): string {
    const [link, place] = [fieldsOf(item.external_context), fieldsOf(item.place)];
    const url = textOf(link.url);
    if (url) return words.includes(url) ? '' : [textOf(link.name), url].filter(Boolean).join('\n');
    if (place.name) return `📍 ${[textOf(place.name), textOf(place.address)].filter(Boolean).join(', ')}`;
    const text = wordsOf(item.text) || textOf(link.name);
    if (!text && !item.media && Object.keys(item).length > 0) this.reading.tally.skip('attachment');
    return text;
  }

  private async *readLoose(entry: Entry, kind: 'photo' | 'video'): AsyncIterable<Item> {
    const { reading } = this;
    for await (const { value } of reading.pieces(entry)) {
      const media = fieldsOf(value);
      const [uri, at] = [stringOf(media.uri), timeOf(media.creation_timestamp, 1000)];
      if (!uri) reading.tally.skip('notUnderstood');
      else if (this.found.has(uri)) continue;
      else if (!at) reading.passOver(uri, 'badDate');
      else {
        const key = reading.fingerprintsFor(entry).next(kind, at);
        const attachments = this.attachment(media, kind === 'video' ? kind : undefined);
        if (attachments.length > 0)
          yield { kind: 'post', key, at, text: wordsOf(media.description), attachments };
      }
    }
  }
}
