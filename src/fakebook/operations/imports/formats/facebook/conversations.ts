import { posix } from 'node:path';
import { limits } from '../../../../model/limits.ts';
import type { Entry } from '../archive.ts';
import type { ArchiveReader } from '../archive-reader.ts';
import { Fingerprints, fingerprint } from '../fingerprints.ts';
import type { Item, MessageItem } from '../items.ts';
import { type Fields, fieldsOf, listOf, nameOf, paragraphs, stringOf, textOf, timeOf } from '../values.ts';
import { standIns } from '../wording.ts';

const MESSAGES = /\/[^/]+\/message(_\d+)?\.json$/;
const SPAM = /(^|\/)filtered_threads\//;

const urisOf = (...lists: unknown[]): string[] =>
  lists.flatMap(listOf).map((one) => stringOf(fieldsOf(one).uri));

/** Files list the newest first, unless their times say otherwise. Messages of one moment keep their neighbours. */
function oldestFirst(messages: MessageItem[]): MessageItem[] {
  const isRising = (messages[0]?.at ?? 0) < (messages.at(-1)?.at ?? 0);
  return (isRising ? messages : messages.reverse()).sort((a, b) => a.at - b.at);
}

function standInFor({ sticker, call_duration: seconds }: Fields): string {
  if (sticker) return standIns.sticker;
  if (typeof seconds !== 'number') return '';
  return seconds > 0 ? standIns.call(seconds) : standIns.missedCall;
}

/** The conversations in a Facebook or Instagram archive. */
export class Conversations {
  constructor(
    private readonly reading: ArchiveReader,
    /** Messages name their sender only, so this tells which are the member's. */
    private readonly ownName: string,
  ) {}

  async *items(): AsyncIterable<Item> {
    // The highest number has the oldest messages.
    const files = this.reading.files(MESSAGES).reverse();
    yield* this.reading.each(files, (entry) => this.conversation(entry));
  }

  private async *conversation(entry: Entry): AsyncIterable<Item> {
    if (SPAM.test(entry.path)) return this.reading.tally.skip('spam');
    // The folder's name ends in the thread's number, which outlives a change of title.
    const folder = posix.basename(posix.dirname(entry.path));
    const key = fingerprint('conversation', /_(\d{6,})$/.exec(folder)?.[1] ?? folder);
    const turns = new Fingerprints();
    const messages: MessageItem[] = [];
    const others: string[] = [];
    let title = '';
    try {
      for await (const { key: field, value } of this.reading.pieces(entry)) {
        if (field === 'messages') messages.push(...this.message(fieldsOf(value), key, turns));
        else if (field === 'title') title = nameOf(value);
        else if (field === 'participants' && others.length < limits.chat)
          others.push(nameOf(fieldsOf(value).name));
      }
    } finally {
      // A damaged file gives what came before the damage.
      yield* oldestFirst(messages);
    }
    title ||= others.filter((name) => name && name !== this.ownName).join(', ');
    yield { kind: 'conversation', key, title };
  }

  private message(message: Fields, conversationKey: string, turns: Fingerprints): MessageItem[] {
    const { reading } = this;
    if (message.is_unsent) return reading.skip('unsent');
    const at = timeOf(message.timestamp_ms) ?? timeOf(message.timestamp, 1000);
    if (!at) return reading.skip('badDate');
    for (const uri of urisOf(message.sticker)) reading.claim(uri);
    reading.tally.skip('reaction', listOf(message.reactions).length);

    const [from, words] = [nameOf(message.sender_name), textOf(message.content)];
    const share = fieldsOf(message.share);
    const shared = [share.share_text, share.link].map(textOf).filter((text) => !words.includes(text));
    const text = paragraphs([words, ...shared]) || standInFor(message);
    const key = turns.next(at, words);
    const files = [
      ...urisOf(message.photos, message.gifs).map((uri) => reading.attachment(uri)),
      ...urisOf(message.videos).map((uri) => reading.attachment(uri, 'video')),
      ...urisOf(message.audio_files, message.files).map((uri) => reading.attachment(uri, 'file')),
    ];
    if (!text && files.length === 0) return reading.skip('empty');
    const attachments = files.flat();
    const omitted = (files.length > 0 && attachments.length === 0) || undefined;
    const isMine = from === this.ownName;
    return [{ kind: 'message', key, conversationKey, from, isMine, at, text, attachments, omitted }];
  }
}
