import { cleanText } from '../../../../platform/text/clean.ts';
import { type Format, plainText } from '../../../../platform/text/marks.ts';
import { Refusal } from '../../../model/errors.ts';
import { limits } from '../../../model/limits.ts';
import { AUDIENCES } from '../../../model/post.ts';
import { DOWNLOAD_FORMAT } from '../../downloads/archive.ts';
import type { Entry } from './archive.ts';
import type { ArchiveReader } from './archive-reader.ts';
import { Fingerprints, fingerprint } from './fingerprints.ts';
import type { AttachmentItem, Item } from './items.ts';
import { type Fields, fieldsOf, lineOf, listOf, paragraphs, stringOf, timeOf } from './values.ts';
import { untitled } from './wording.ts';

const DATA = /\/fakebook\.json$/;
const MARKS = ['isSystem', 'isEdited', 'isDeleted', 'omitted'] as const;

const isKey = (value: unknown): value is string => /^[0-9a-f]{24}$/.test(stringOf(value));

// Unlike Facebook's, this text is right as it stands.
const textOf = (value: unknown): string => cleanText(stringOf(value));
const formatOf = ({ format }: Fields): Format | undefined => (format === 'marked' ? format : undefined);
const nameOf = (value: unknown): string => lineOf(stringOf(value), limits.name * 2);
const dateOf = (value: unknown): number | undefined => timeOf(Date.parse(stringOf(value)));

export const isOwnDownload = (reading: ArchiveReader): boolean => reading.files(DATA).length > 0;

/** The zip that a Fakebook makes for a member. */
export class OwnDownload {
  private readonly albumKeys = new Map<unknown, string>();

  constructor(private readonly reading: ArchiveReader) {}

  async *items(): AsyncIterable<Item> {
    yield* this.reading.each(DATA, (entry) => this.read(entry));
  }

  private async *read(entry: Entry): AsyncIterable<Item> {
    const { reading } = this;
    const additions: Fields[] = [];
    // The page beside it shows the same things.
    for (const page of reading.files(/\/index\.html$/)) page.isUsed = true;
    for await (const { key, value, isListed } of reading.pieces(entry)) {
      const fields = fieldsOf(value);
      if (key === 'format' && Number(value) > DOWNLOAD_FORMAT)
        throw new Refusal({ code: 'import-newer-format' });
      if (key === 'profile') yield this.profile(fields);
      else if (/^(friends|importedFriends)$/.test(key) && nameOf(value))
        yield { kind: 'friend', name: nameOf(value) };
      // They are listed newest first, and so before their album.
      else if (key === 'posts' && fields.albumId) additions.push(fields);
      else if (key === 'posts') yield* this.post(fields);
      else if (key === 'conversations' || key === 'importedConversations') yield* this.conversation(fields);
      else if (isListed) reading.tally.skip('otherRecord');
    }
    for (const post of additions) yield* this.post(post);
  }

  /** Each comes from its original, where the download has that. */
  private attachments({ photos, files }: Fields): AttachmentItem[] {
    const { reading } = this;
    return [photos, files].flatMap(listOf).flatMap((listed, index) => {
      const { kind, original, file, poster, name, alt } = fieldsOf(listed);
      const [best = stringOf(file)] = [original, file].map(stringOf).filter((path) => reading.claim(path));
      reading.claim(stringOf(poster));
      return reading.attachment(best, kind === 'video' ? kind : kind ? 'file' : 'photo').map((item) => ({
        ...item,
        key: String(index),
        name: stringOf(name) || item.name,
        alt: lineOf(stringOf(alt), limits.alt) || undefined,
      }));
    });
  }

  private profile({ about, birthday, picture, cover }: Fields): Item {
    const [, year, month, day] = /^(\d{4}|-)-(\d\d)-(\d\d)$/.exec(stringOf(birthday)) ?? [];
    const photoAt = (file: unknown) =>
      file ? this.reading.attachment(stringOf(file), 'photo')[0] : undefined;
    return {
      kind: 'profile',
      about: textOf(about),
      birthday: month
        ? { year: Number(year) || undefined, month: Number(month), day: Number(day) }
        : undefined,
      picture: photoAt(picture),
      cover: photoAt(cover),
    };
  }

  private post(post: Fields): Item[] {
    const { reading } = this;
    const [at, attachments] = [dateOf(post.publishedAt), this.attachments(post)];
    if (post.isScheduled) return reading.skip('scheduled');
    if (!at) return reading.skip('badDate');

    const key = fingerprint('fakebook', post.id, at);
    // The group or the friend whose audience it had is not here.
    const isOwnAudience = !post.groupId && post.to === undefined;
    const widest = AUDIENCES.find((audience) => isOwnAudience && audience === post.audience) ?? 'me';
    const options = listOf(fieldsOf(post.poll).options).map(
      (one) => `• ${textOf(fieldsOf(one).text ?? one)}`,
    );
    const text = paragraphs([textOf(fieldsOf(post.event).title), textOf(post.text), options.join('\n')]);
    const common = { key, at, text, format: formatOf(post), widest, formerId: Number(post.id) || undefined };
    if (post.event || post.poll) reading.tally.skip('flattened');

    if (post.album) {
      this.albumKeys.set(post.id, key);
      const title = lineOf(stringOf(fieldsOf(post.album).title), limits.name) || untitled.album;
      const dated = attachments.map((item, index) => ({ ...item, at, key: fingerprint(key, index) }));
      return [{ kind: 'album', ...common, title, attachments: dated }];
    }
    if (!text && attachments.length === 0) return reading.skip('empty');
    return [{ kind: 'post', ...common, attachments, albumKey: this.albumKeys.get(post.albumId) }];
  }

  private *conversation({ id, title, messages }: Fields): Iterable<Item> {
    const listed = listOf(messages).map(fieldsOf);
    // One that was itself imported keeps its key. Numbers repeat between networks, so they need the title too.
    const conversationKey = isKey(id) ? id : fingerprint('fakebook', id, title);
    const turns = new Fingerprints();
    for (const message of listed) {
      const [text, format] = [textOf(message.text), formatOf(message)];
      const [at, attachments] = [dateOf(message.sentAt), this.attachments(message)];
      const sender = { from: nameOf(message.from), isMine: message.isMine === true };
      const marks = Object.fromEntries(
        MARKS.filter((mark) => message[mark] === true).map((mark) => [mark, true]),
      );
      if (!at) this.reading.tally.skip('badDate');
      else if (!text && attachments.length === 0 && !(isKey(message.key) && Object.keys(marks).length > 0))
        this.reading.tally.skip('empty');
      else {
        const key = isKey(message.key) ? message.key : turns.next(at, plainText({ text, format }));
        yield { kind: 'message', key, conversationKey, ...sender, ...marks, at, text, format, attachments };
      }
    }
    yield { kind: 'conversation', key: conversationKey, title: nameOf(title) };
  }
}
