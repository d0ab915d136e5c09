import type { Entry } from '../archive.ts';
import type { ArchiveReader } from '../archive-reader.ts';
import { Fingerprints } from '../fingerprints.ts';
import type { Item, MessageItem } from '../items.ts';
import { UnreadableJson } from '../json.ts';
import { type Fields, fieldsOf, listOf, nameOf, stringOf, textOf, timeOf } from '../values.ts';

const CHATS = /\/(?!(message|posts|your_posts\w*)_\d+\.json$)[^/]+_\d+\.json$/;
const FIELDS = ['participants', 'threadName', 'messages'];
const PHOTO_OR_VIDEO = /\.(jpe?g|png|gif|webp|hei[cf]|avif|mp4|mov|webm)$/i;

type Message = Omit<MessageItem, 'conversationKey' | 'isMine'>;

/** A chat's file is named after a person, so only its first field tells it from any other. Undefined if that is unreadable. */
async function isChat(reading: ArchiveReader, entry: Entry): Promise<boolean | undefined> {
  try {
    for await (const { key } of reading.pieces(entry)) return FIELDS.includes(key);
  } catch (error) {
    if (error instanceof UnreadableJson) return undefined;
    throw error;
  }
  return false;
}

/** Whether the archive has chats at its top, or in the one folder that it was unpacked to. */
export async function isMessenger(reading: ArchiveReader): Promise<boolean> {
  for (const entry of reading.files(CHATS))
    if (entry.path.split('/').length <= 2 && (await isChat(reading, entry))) return true;
  return false;
}

/** Messenger's download of end-to-end encrypted chats, from its "Message storage" settings. */
export class EncryptedChats {
  constructor(
    private readonly reading: ArchiveReader,
    private readonly ownName: string,
  ) {}

  async *items(): AsyncIterable<Item> {
    const { reading } = this;
    // A file that may be a chat is not passed over: the report names its fault.
    for (const entry of reading.files(CHATS))
      if (!entry.isUsed && (await isChat(reading, entry)) !== false)
        yield* reading.each([entry], () => this.chat(entry));
  }

  private async *chat(entry: Entry): AsyncIterable<Item> {
    const turns = new Fingerprints();
    const messages: Message[] = [];
    const people: string[] = [];
    let title = '';
    try {
      for await (const { key, value } of this.reading.pieces(entry)) {
        if (key === 'messages') messages.push(...this.message(fieldsOf(value), turns));
        else if (key === 'participants') people.push(nameOf(value));
        // The number is the chat's place in this download, and may be another in the next.
        else if (key === 'threadName') title = nameOf(value).replace(/_\d+$/, '');
      }
    } finally {
      // A damaged file gives what came before the damage.
      const others = people.filter((name) => name !== title);
      const me = others.length === 1 ? others[0] : this.ownName;
      title ||= people.filter((name) => name !== me).join(', ');
      const conversationKey = this.reading
        .fingerprintsFor(entry)
        .next('encrypted chat', title, people.sort());
      for (const message of messages.sort((a, b) => a.at - b.at))
        yield { ...message, conversationKey, isMine: message.from === me };
      if (messages.length > 0) yield { kind: 'conversation', key: conversationKey, title };
    }
  }

  private message(message: Fields, turns: Fingerprints): Message[] {
    const { reading } = this;
    if (message.isUnsent) return reading.skip('unsent');
    // Milliseconds, if as seconds it would be in the future.
    const at = timeOf(message.timestamp, 1000) ?? timeOf(message.timestamp);
    if (!at) return reading.skip('badDate');
    reading.tally.skip('reaction', listOf(message.reactions).length);

    const [from, text] = [nameOf(message.senderName), textOf(message.text)];
    const uris = listOf(message.media).map((one) => stringOf(fieldsOf(one).uri));
    if (!text && uris.length === 0) return reading.skip('empty');
    const attachments = uris.flatMap((uri) =>
      reading.attachment(uri, PHOTO_OR_VIDEO.test(uri) ? undefined : 'file'),
    );
    const omitted = (uris.length > 0 && attachments.length === 0) || undefined;
    return [{ kind: 'message', key: turns.next(at, text), from, at, text, attachments, omitted }];
  }
}
