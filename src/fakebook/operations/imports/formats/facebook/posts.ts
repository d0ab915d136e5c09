import type { Entry } from '../archive.ts';
import type { ArchiveReader } from '../archive-reader.ts';
import { fingerprint } from '../fingerprints.ts';
import type { Item, PostItem } from '../items.ts';
import { Whole } from '../json.ts';
import { fieldsOf, isFields, listOf, paragraphs, timeOf } from '../values.ts';
import { origins } from '../wording.ts';
import { byPost, type Draft, distinct, entriesOf, merged } from './drafts.ts';
import { FacebookMedia } from './media.ts';
import { postRecordOf, wordsOf } from './post-record.ts';
import { placeIn } from './titles.ts';

const POSTS = {
  timeline: /\/your_posts(_+check_ins_+photos_and_videos)?(_\d+)?\.json$/,
  archive: /\/posts\/archive(_\d+)?\.json$/,
  otherPage: /\/posts_on_other_pages_and_profiles(_\d+)?\.json$/,
  group: /\/((your_)?group_posts_and_comments|your_posts_(and_comments_)?in_groups)(_\d+)?\.json$/,
};
type Source = keyof typeof POSTS;

const ALBUMS = /\/album\/[^/]+\.json$/;
const LOOSE_PHOTOS = /\/your_uncategorized_photos(_\d+)?\.json$/;
const VIDEOS = /\/your_videos(_\d+)?\.json$/;
/** The names that a list of posts has. Any other is a field of a file's one bare post. */
const LIST = /^$|^status_updates|^group_posts|^archive|_v2$/;

async function all<Value>(values: AsyncIterable<Value>): Promise<Value[]> {
  const list: Value[] = [];
  for await (const value of values) list.push(value);
  return list;
}

/** A sentence on where a post was, unless that was the member's own timeline. */
function originOf(title: string, source: Source): string | undefined {
  if (placeIn(title) === 'other' || (source === 'group' && title)) return title;
  return source === 'timeline' ? undefined : origins[source];
}

/** Posts and albums. A photo or video that is in both is kept once: its post joins the album. */
export class FacebookPosts {
  private readonly media: FacebookMedia;
  private readonly albumOf = new Map<Entry, string>();

  constructor(private readonly reading: ArchiveReader) {
    this.media = new FacebookMedia(reading);
  }

  /** All are read before any is given, because a later record may make an earlier one private. */
  async *items(): AsyncIterable<Item> {
    const { reading, media } = this;
    const albums = await all(reading.each(ALBUMS, (entry) => media.album(entry)));
    for (const { key, attachments } of albums)
      for (const { entry } of attachments) this.albumOf.set(entry, key);
    const drafts = await this.drafts();
    const loose = [
      ...(await all(reading.each(LOOSE_PHOTOS, (entry) => media.loose(entry, 'photo')))),
      ...(await all(reading.each(VIDEOS, (entry) => media.loose(entry, 'video')))),
    ];
    const looseByEntry = new Map(loose.flatMap((post) => entriesOf(post).map((entry) => [entry, post])));
    const posts = byPost(drafts, reading.tally).map((records) => this.inAlbum(merged(records, looseByEntry)));
    const posted = new Set(drafts.flatMap(({ post }) => entriesOf(post)));

    yield* posts.filter(({ albumKey }) => !albumKey);
    for (const album of albums)
      yield { ...album, attachments: album.attachments.filter(({ entry }) => !posted.has(entry)) };
    yield* posts.filter(({ albumKey }) => albumKey);
    yield* loose.filter((post) => !entriesOf(post).some((entry) => posted.has(entry)));
  }

  /** A shared memory shows an older post's photos again. They stay with that post, where the archive has it. */
  private async drafts(): Promise<Draft[]> {
    const drafts: Draft[] = [];
    for (const source of Object.keys(POSTS) as Source[])
      for await (const draft of this.reading.each(POSTS[source], (entry) => this.read(entry, source)))
        drafts.push(draft);

    const shown = new Set(drafts.flatMap(({ post, isMemory }) => (isMemory ? [] : entriesOf(post))));
    return drafts.flatMap((draft) => {
      if (!draft.isMemory) return draft;
      const attachments = draft.post.attachments.filter(({ entry }) => !shown.has(entry));
      for (const { entry } of attachments) shown.add(entry);
      // A private one is still given, so that what an earlier import made of it becomes private.
      if (!draft.post.text && attachments.length === 0 && !draft.post.writtenIn)
        return this.reading.skip('shared');
      return { ...draft, post: { ...draft.post, attachments } };
    });
  }

  private async *read(entry: Entry, source: Source): AsyncIterable<Draft> {
    const bare = new Whole();
    for await (const piece of this.reading.pieces(entry)) {
      if (!LIST.test(piece.key)) bare.add(piece);
      else
        for (const record of listOf(fieldsOf(piece.value).activity_log_data ?? [piece.value]))
          yield* this.draft(record, entry, source);
    }
    if (Object.keys(bare.fields).length > 0) yield* this.draft(bare.fields, entry, source);
  }

  private draft(value: unknown, entry: Entry, source: Source): Draft[] {
    const { reading, media } = this;
    if (!isFields(value) || !(value.data || value.attachments || value.title || value.timestamp))
      return reading.skip('notUnderstood');
    const at = timeOf(value.timestamp, 1000);
    if (!at) return reading.skip('badDate');
    if (source === 'group' && listOf(value.data).some((item) => fieldsOf(item).comment))
      return reading.skip('comment');

    const record = postRecordOf(value, reading.tally);
    const { title, words, isMemory } = record;
    const isTimeline = source === 'timeline';
    // Earlier imports stored this key. File names are left out: they differ from one download to the next.
    const key = reading.fingerprintsFor(entry).next(source === 'group' ? 'group post' : 'post', at, words);
    if (isTimeline) media.place(record.media);
    const eventPhotos = record.lifeEventPhotos.flatMap((one) => media.attachment(one));
    const attachments = distinct([
      ...record.media.flatMap((one) => media.attachment(one)),
      ...eventPhotos.filter((one) => !this.albumOf.has(one.entry)),
    ]);
    const captions = isMemory ? [] : record.media.map((one) => wordsOf(one.description));
    const passages = [words, ...captions.filter((caption) => !words.includes(caption)), ...record.lines];
    const text = paragraphs(passages);
    const writtenIn = originOf(title, source);
    if (!text && attachments.length === 0 && !isMemory)
      return reading.skip(record.isBare ? 'shared' : 'empty');

    const post: PostItem = {
      ...{ kind: 'post', key, at: record.backdatedTo ?? at, text, attachments },
      ...{ writtenIn, isUnplaced: !writtenIn && !placeIn(title) },
    };
    return [{ post, passages, identity: fingerprint(at, words || text), isMemory, isTimeline }];
  }

  /** A private post joins no album, whose audience it would seem to share. */
  private inAlbum(post: PostItem): PostItem {
    const albumKeys = entriesOf(post).map((entry) => this.albumOf.get(entry));
    const albumKey = new Set(albumKeys).size === 1 && !post.writtenIn ? albumKeys[0] : undefined;
    if (!albumKey) this.reading.tally.skip('photoInPost', albumKeys.filter(Boolean).length);
    return { ...post, albumKey };
  }
}
