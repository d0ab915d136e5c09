import { isZone, loadTemporal } from '../../../../../platform/time/zones.ts';
import { Refusal } from '../../../../model/errors.ts';
import { importLimits } from '../../../../model/limits.ts';
import type { Archive } from '../archive.ts';
import type { ArchiveReader } from '../archive-reader.ts';
import { fingerprint } from '../fingerprints.ts';
import type { AttachmentItem, ChatAnswers, ConversationItem, MessageItem } from '../items.ts';
import { Tally } from '../tally.ts';
import { findChat } from './chat-file.ts';
import { type DateEvidence, dayOf, type Order } from './dates.ts';
import { MessageKeys } from './keys.ts';
import { type Message, Messages, nameOf } from './messages.ts';
import { chatNotes } from './notes.ts';
import { survey } from './survey.ts';
import { ZoneClock } from './zone-clock.ts';

export interface ChatSummary {
  name?: string;
  /** Those who wrote most come first. */
  senders: { name: string; count: number }[];
  /** On the phone's clock, as `2024-03-14T21:05`. While the order is open, they are read day first. */
  first: string;
  last: string;
  /** `message` includes system lines. `omitted` is media that the export does not hold. */
  counts: Record<'message' | AttachmentItem['kind'] | 'omitted', number>;
  /** Undefined if the file cannot tell, so that someone must be asked. */
  dateOrder?: Order;
  /** While the order is open: one of the file's dates read both ways, as `2024-03-04`. */
  example?: { dayFirst: string; monthFirst: string };
}

const MOST_SENDERS = 5000;

const isoTime = (local: number): string => new Date(local).toISOString().slice(0, 16);

function kindOf(file: string): AttachmentItem['kind'] {
  if (/\.(?:jpe?g|png|gif|webp|hei[cf]|avif)$/i.test(file)) return 'photo';
  return /\.(?:mp4|m4v|mov|3gp|webm|mkv|avi)$/i.test(file) && !/^(?:AUD|PTT)-|^\d+-AUDIO-/.test(file)
    ? 'video'
    : 'file';
}

function exampleOf({ example }: DateEvidence): ChatSummary['example'] {
  if (!example) return undefined;
  const read = (order: Order) => isoTime(dayOf(example, order) ?? 0).slice(0, 10);
  return { dayFirst: read('day-first'), monthFirst: read('month-first') };
}

async function open(reader: ArchiveReader, answer?: Order) {
  const chat = await findChat(reader.archive);
  if (!chat) throw new Refusal({ code: 'import-nothing-found' });
  if (chat.entry.bytes > importLimits.jsonBytes)
    throw new Refusal({ code: 'import-unreadable', notes: chatNotes.tooLarge });
  chat.entry.isUsed = true;
  const { style, dates } = await survey(chat.entry);
  const order = dates.order(answer);
  return { chat, dates, order, messages: () => new Messages(chat, style, order ?? 'day-first') };
}

/** iOS opens a chat with a notice that is sent in the chat's name. */
const nameIn = (first?: Message): string => (first?.kind === 'system' && first.sender) || '';

async function sendersIn(messages: Messages): Promise<{ name: string; senders: string[] }> {
  const senders = new Set<string>();
  let first: Message | undefined;
  for await (const batch of messages.batches(new Tally())) {
    first ??= batch[0];
    if (nameIn(first)) break;
    for (const { kind, sender } of batch)
      if (kind !== 'system' && senders.size < MOST_SENDERS) senders.add(sender);
  }
  return { name: nameIn(first), senders: [...senders].sort() };
}

/** A chat is known by its name. One whose file was renamed may have only its people to go by. */
async function conversationOf(fileName: string | undefined, messages: Messages): Promise<ConversationItem> {
  const { name, senders } = fileName ? { name: nameOf(fileName), senders: [] } : await sendersIn(messages);
  // A file's name cannot hold every character, and each phone replaces them in its own way.
  const letters = name.toLowerCase().replace(/[\s\p{P}|<>]/gu, '');
  return {
    kind: 'conversation',
    key: fingerprint('whatsapp', letters || name || senders),
    title: name || nameOf(senders.join(', ')),
  };
}

export const isWhatsApp = async (archive: Archive): Promise<boolean> =>
  (await findChat(archive)) !== undefined;

/** What a preview shows, and what it has to ask. It counts nothing in the reader's tally. */
export async function describeChat(
  reader: ArchiveReader,
  answer?: ChatAnswers['dates'],
): Promise<ChatSummary> {
  const { chat, dates, order, messages } = await open(reader, answer);
  const counts = { message: 0, photo: 0, video: 0, file: 0, omitted: 0 };
  const senders = new Map<string, number>();
  let [first, last] = [Number.POSITIVE_INFINITY, 0];
  let opening: Message | undefined;
  for await (const batch of messages().batches(new Tally()))
    for (const message of batch) {
      const { kind, local, sender, file } = message;
      opening ??= message;
      [first, last] = [Math.min(first, local), Math.max(last, local)];
      counts.message++;
      if (kind === 'media') counts[file && chat.has(file) ? kindOf(file) : 'omitted']++;
      if (kind !== 'system' && (senders.size < MOST_SENDERS || senders.has(sender)))
        senders.set(sender, (senders.get(sender) ?? 0) + 1);
    }
  if (!opening) throw new Refusal({ code: 'import-nothing-found' });
  return {
    name: nameOf(chat.name ?? nameIn(opening)) || undefined,
    senders: [...senders].map(([name, count]) => ({ name, count })).sort((a, b) => b.count - a.count),
    first: isoTime(first),
    last: isoTime(last),
    counts,
    dateOrder: order,
    example: order ? undefined : exampleOf(dates),
  };
}

/** A chat's messages in the file's order, and then the conversation. */
export async function* readChat(
  reader: ArchiveReader,
  answers: ChatAnswers,
): AsyncIterable<MessageItem | ConversationItem> {
  if (!answers.zone) throw new Refusal({ code: 'import-no-zone' }, 'zone');
  if (!isZone(answers.zone)) throw new Refusal({ code: 'import-unknown-zone', zone: answers.zone }, 'zone');
  const { chat, order, messages } = await open(reader, answers.dates);
  if (!order) throw new Refusal({ code: 'import-no-date-order' }, 'dates');
  if (answers.dates && answers.dates !== order) reader.tally.note(chatNotes.otherOrder);
  if (chat.isOneOfMany) reader.tally.note(chatNotes.otherChats);
  const conversation = await conversationOf(chat.name, messages());
  const clock = new ZoneClock(await loadTemporal(), answers.zone);
  const keys = new MessageKeys();
  const me = nameOf(answers.me ?? '');
  const attachmentOf = (file: string): AttachmentItem[] => {
    if (!chat.has(file)) return reader.skip('missingPhoto');
    // iOS numbers its files, which is no part of a document's name.
    const name = file.replace(/^0\d{7}-/, '');
    return reader.attachment(chat.pathOf(file), kindOf(file)).map((found) => ({ ...found, name }));
  };

  for await (const batch of messages().batches(reader.tally))
    for (const message of batch) {
      const { kind, text, file, isEdited } = message;
      const from = kind === 'system' ? '' : message.sender;
      const attachments = file ? attachmentOf(file) : [];
      yield {
        kind: 'message',
        key: keys.next(message),
        conversationKey: conversation.key,
        from,
        isMine: from !== '' && from === me,
        at: clock.instantOf(message.local),
        text,
        attachments,
        ...(kind === 'system' ? { isSystem: true } : { format: 'marked' }),
        ...(isEdited && { isEdited }),
        ...(kind === 'deleted' && { isDeleted: true }),
        ...(kind === 'media' && attachments.length === 0 && { omitted: true }),
      };
    }
  yield conversation;
}
