import type { Entry } from '../archive.ts';
import type { ArchiveReader } from '../archive-reader.ts';
import { FacebookArchive } from '../facebook/facebook.ts';
import type { Item, PostItem } from '../items.ts';
import { Whole } from '../json.ts';
import { type Fields, fieldsOf, listOf, nameOf, paragraphs, stringOf, textOf, timeOf } from '../values.ts';
import { origins } from '../wording.ts';

const POSTS =
  /\/(posts_\d+|(reels|stories|igtv_videos|archived_posts|recently_deleted_content)(_\d+)?)\.json$/;
const ARCHIVED = /archived_posts[^/]*$/;
const DELETED = /recently_deleted_content[^/]*$/;
const PROFILE = /\/personal_information\.json$/;
const FOLDER = /\/your_instagram_activity\//;

export const isInstagram = (reading: ArchiveReader): boolean =>
  [POSTS, PROFILE, FOLDER].some((name) => reading.files(name).length > 0);

/** Instagram's "Download your information". Metadata, which may say where a photo was taken, is not read. */
export class InstagramArchive {
  constructor(
    private readonly reading: ArchiveReader,
    private ownName: string,
  ) {}

  async *items(): AsyncIterable<Item> {
    const { reading } = this;
    yield* reading.each(PROFILE, (entry) => this.readName(entry));
    yield* reading.each(POSTS, (entry) => this.posts(entry));
    // Messages are in Facebook's shape, and one download may hold both accounts.
    yield* new FacebookArchive(reading, this.ownName).items();
  }

  /** Yields nothing: the name only tells which messages are the member's. */
  private async *readName(entry: Entry): AsyncIterable<Item> {
    const [user] = listOf((await this.reading.whole(entry)).profile_user);
    const details = fieldsOf(fieldsOf(user).string_map_data);
    const [name, username] = [details.Name, details.Username].map((one) => nameOf(fieldsOf(one).value));
    this.ownName = name || username || this.ownName;
  }

  private async *posts(entry: Entry): AsyncIterable<Item> {
    const bare = new Whole();
    for await (const piece of this.reading.pieces(entry)) {
      if (/^$|^ig_/.test(piece.key)) yield* this.post(fieldsOf(piece.value), entry);
      else bare.add(piece);
    }
    if (Object.keys(bare.fields).length > 0) yield* this.post(bare.fields, entry);
  }

  /** A story is its own one file. The caption and time of a single picture are on the picture. */
  private post(post: Fields, entry: Entry): PostItem[] {
    const { reading } = this;
    const media = (post.uri ? [post] : listOf(post.media)).map(fieldsOf);
    const uris = media.map(({ uri }) => stringOf(uri));
    if (!uris.some(Boolean)) return reading.skip('notUnderstood');
    if (DELETED.test(entry.path)) {
      for (const uri of uris) reading.claim(uri);
      return reading.skip('deleted');
    }
    const at = timeOf(post.creation_timestamp, 1000) ?? timeOf(media[0]?.creation_timestamp, 1000);
    if (!at) return reading.skip('badDate');

    // Without the caption, which can be edited, and the same once the post is archived.
    const key = reading.fingerprintsFor(entry).next('instagram', post.uri ? 'story' : 'post', at);
    const text = paragraphs([post, ...media].map(({ title }) => textOf(title)));
    const attachments = uris.flatMap((uri, index) =>
      reading.attachment(uri).map((item) => ({ ...item, key: String(index) })),
    );
    if (!text && attachments.length === 0) return reading.skip('empty');
    const hidden = ARCHIVED.test(entry.path) && {
      widest: 'me' as const,
      writtenIn: origins.instagramArchive,
    };
    return [{ kind: 'post', key, at, text, attachments, ...hidden }];
  }
}
