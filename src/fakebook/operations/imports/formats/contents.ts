import { Refusal } from '../../../model/errors.ts';
import type { RefusalReason } from '../../../model/refusals.ts';
import { Archive, type Part } from './archive.ts';
import { ArchiveReader } from './archive-reader.ts';
import { EncryptedChats, isMessenger } from './facebook/encrypted-chats.ts';
import { FacebookArchive } from './facebook/facebook.ts';
import { InstagramArchive, isInstagram } from './instagram/instagram.ts';
import type { ArchiveKind, ChatAnswers, Item, MessageItem } from './items.ts';
import { isOwnDownload, OwnDownload } from './own-download.ts';
import { Tally } from './tally.ts';
import { type ChatSummary, describeChat, isWhatsApp, readChat } from './whatsapp/whatsapp.ts';

function whyEmpty(reading: ArchiveReader): RefusalReason {
  const has = (name: RegExp): boolean => reading.files(name).length > 0;
  if (reading.tally.notes.length > 0)
    return { code: 'import-unreadable', notes: reading.tally.notes.join(' ') };
  if (has(/\.html$/)) return { code: 'import-html' };
  return has(/\.zip$/) ? { code: 'import-zip-in-zip' } : { code: 'import-nothing-found' };
}

async function kindOf(reading: ArchiveReader): Promise<ArchiveKind> {
  // Any other archive may have an exported chat among its attachments, so chats come last.
  if (isOwnDownload(reading)) return 'fakebook';
  if (isInstagram(reading)) return 'instagram';
  if (await isMessenger(reading)) return 'messenger';
  return (await isWhatsApp(reading.archive)) ? 'whatsapp' : 'facebook';
}

/** An open archive, whose kind was told by what it holds. */
export class Contents {
  readonly tally: Tally;
  private summary?: Promise<ChatSummary>;

  constructor(
    readonly kind: ArchiveKind,
    private readonly reading: ArchiveReader,
    private readonly ownName: string,
  ) {
    this.tally = reading.tally;
  }

  async describeChat(): Promise<ChatSummary | undefined> {
    if (this.kind === 'whatsapp') this.summary ??= describeChat(this.reading);
    return this.summary;
  }

  /** All that can be imported. What cannot is counted in the tally. */
  async *items(answers: ChatAnswers = { zone: '' }): AsyncIterable<Item> {
    const { reading } = this;
    let isEmpty = true;
    for (const items of this.readers(answers)) {
      for await (const item of items) {
        isEmpty = false;
        yield item;
      }
    }
    const { damagedFile, tooLarge, unsafePath, ...ofRecords } = this.tally.skipped;
    if (isEmpty && Object.keys(ofRecords).length === 0) throw new Refusal(whyEmpty(reading));
    reading.countUnread();
  }

  /** A chat's messages, for a look that counts nothing. */
  async *messages(answers: ChatAnswers): AsyncIterable<MessageItem> {
    for await (const item of readChat(new ArchiveReader(this.reading.archive, new Tally()), answers))
      if (item.kind === 'message') yield item;
  }

  private readers(answers: ChatAnswers): AsyncIterable<Item>[] {
    const { kind, reading, ownName } = this;
    if (kind === 'whatsapp') return [readChat(reading, answers)];
    // Downloads of several kinds may be uploaded together.
    const Meta = kind === 'instagram' ? InstagramArchive : FacebookArchive;
    const formats = [
      new Meta(reading, ownName),
      new OwnDownload(reading),
      new EncryptedChats(reading, ownName),
    ];
    return formats.map((format) => format.items());
  }
}

export async function withContents<Result>(
  parts: Part[],
  ownName: string,
  work: (contents: Contents) => Promise<Result>,
): Promise<Result> {
  const tally = new Tally();
  const archive = new Archive(tally);
  try {
    for (const part of parts) await archive.add(part);
    const reading = new ArchiveReader(archive, tally);
    const kind = await kindOf(reading);
    if (kind === 'whatsapp' && parts.length > 1) throw new Refusal({ code: 'import-one-chat' });
    return await work(new Contents(kind, reading, ownName));
  } finally {
    archive.close();
  }
}
