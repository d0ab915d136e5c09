import { posix } from 'node:path';
import { limits } from '../../../../model/limits.ts';
import type { Entry } from '../archive.ts';
import type { ArchiveReader } from '../archive-reader.ts';
import { Fingerprints, fingerprint } from '../fingerprints.ts';
import type { Item, MessageItem } from '../items.ts';
import { type Fields, fieldsOf, lineOf, listOf, paragraphs, stringOf, textOf, timeOf } from '../values.ts';
import { FacebookPosts } from './posts.ts';

const PROFILE = /\/profile_information\.json$/;
const FRIENDS = /\/(your_)?friends\.json$/;
const MESSAGES = /\/[^/]+\/message(_\d+)?\.json$/;

const nameOf = (value: unknown): string => lineOf(textOf(value), limits.name * 2);

/** Facebook's "Download your information", in its older and newer layouts. */
export class FacebookArchive {
  constructor(
    private readonly reading: ArchiveReader,
    /** Messages name their sender only, so this tells which are the member's. The archive's profile corrects it. */
    private ownName: string,
  ) {}

  async *items(): AsyncIterable<Item> {
    const { reading } = this;
    yield* reading.each(PROFILE, (entry) => this.profile(entry));
    yield* reading.each(FRIENDS, (entry) => this.friends(entry));
    yield* new FacebookPosts(reading).items();
    yield* reading.each(MESSAGES, (entry) => this.conversation(entry));
  }

  private async *profile(entry: Entry): AsyncIterable<Item> {
    const file = await this.reading.whole(entry);
    const profile = fieldsOf(file.profile_v2 ?? file.profile ?? file);
    const name = fieldsOf(profile.name);
    this.ownName =
      nameOf(name.full_name) || `${nameOf(name.first_name)} ${nameOf(name.last_name)}`.trim() || this.ownName;
    const hometown = nameOf(fieldsOf(profile.hometown).name);
    const { year, month, day } = fieldsOf(profile.birthday);
    yield {
      kind: 'profile',
      about: paragraphs([
        textOf(profile.about_me) || textOf(fieldsOf(profile.intro_bio).name),
        hometown && `From ${hometown}.`,
      ]),
      birthday: month
        ? { year: Number(year) || undefined, month: Number(month), day: Number(day) }
        : undefined,
    };
  }

  private async *friends(entry: Entry): AsyncIterable<Item> {
    for await (const { value } of this.reading.pieces(entry)) {
      const name = nameOf(fieldsOf(value).name);
      if (name) yield { kind: 'friend', name };
      else this.reading.tally.skip('notUnderstood');
    }
  }

  private async *conversation(entry: Entry): AsyncIterable<Item> {
    // The folder's name ends in the thread's number, which outlives a change of title.
    const folder = posix.basename(posix.dirname(entry.path));
    const key = fingerprint('conversation', /_(\d{6,})$/.exec(folder)?.[1] ?? folder);
    const turns = new Fingerprints();
    const others: string[] = [];
    let title = '';
    for await (const { key: field, value } of this.reading.pieces(entry)) {
      if (field === 'messages') yield* this.message(fieldsOf(value), key, turns);
      else if (field === 'title') title = nameOf(value);
      else if (field === 'participants' && others.length < limits.chat)
        others.push(nameOf(fieldsOf(value).name));
    }
    title ||= others.filter((name) => name && name !== this.ownName).join(', ');
    yield { kind: 'conversation', key, title };
  }

  private message(message: Fields, conversationKey: string, turns: Fingerprints): MessageItem[] {
    const { reading } = this;
    if (message.is_unsent) return reading.skip('unsent');
    const at = timeOf(message.timestamp_ms) ?? timeOf(message.timestamp, 1000);
    if (!at) return reading.skip('badDate');

    const urisOf = (...lists: unknown[]) => lists.flatMap(listOf).map((one) => stringOf(fieldsOf(one).uri));
    for (const uri of urisOf(message.sticker)) reading.passOver(uri, 'attachment');
    reading.tally.skip('reaction', listOf(message.reactions).length);

    const [from, words] = [nameOf(message.sender_name), textOf(message.content)];
    const link = textOf(fieldsOf(message.share).link);
    const text = paragraphs([words, words.includes(link) ? '' : link]);
    const key = turns.next(at, words);
    const attachments = [
      ...urisOf(message.photos, message.gifs).flatMap((uri) => reading.attachment(uri)),
      ...urisOf(message.videos).flatMap((uri) => reading.attachment(uri, 'video')),
      ...urisOf(message.audio_files, message.files).flatMap((uri) => reading.attachment(uri, 'file')),
    ];
    if (!text && attachments.length === 0) return reading.skip('empty');
    return [
      { kind: 'message', key, conversationKey, from, isMine: from === this.ownName, at, text, attachments },
    ];
  }
}
