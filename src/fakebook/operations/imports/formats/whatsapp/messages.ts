import QuickLRU from 'quick-lru';
import { HOUR, MINUTE } from '../../../../../platform/time/units.ts';
import { limits } from '../../../../model/limits.ts';
import type { Tally } from '../tally.ts';
import { lineOf } from '../values.ts';
import { fileFaults } from '../wording.ts';
import type { ChatFile } from './chat-file.ts';
import { type Content, contentOf, systemLine, unmarked } from './content.ts';
import { dayOf, isFuture, isSameDate, type Order } from './dates.ts';
import { hourOf, isUnknownMark } from './half-days.ts';
import { type Header, headerOf } from './headers.ts';
import { DamagedText, LONGEST_MESSAGE, linesOf } from './lines.ts';
import { chatNotes } from './notes.ts';

export interface Message extends Content {
  /** On the phone's clock, held as that time in UTC. */
  local: number;
  /** iOS gives its system lines one too. */
  sender: string;
}

interface Draft {
  header: Header;
  day: number;
  body: string;
}

const SENDER = /^([^\n]{1,200}?):(?:[ \u00a0]|(?=\n)|$)/;
const QUOTES = /["“”„«»「」]/g;

export const nameOf = (written: string): string => lineOf(unmarked(written), limits.name * 2);

/** The colon in `Ada created group "Trip: Rome"` follows no sender. */
function isInQuotes(before: string, after: string): boolean {
  const quotes = before.match(QUOTES)?.length ?? 0;
  return quotes % 2 === 1 && /\s["“„«]|「/.test(unmarked(before)) && after.search(QUOTES) !== -1;
}

/** Cuts a chat's file into its messages, in the file's order. */
export class Messages {
  private lastDay: number | undefined;
  private groupName: string | undefined;
  private hasWrongDates = false;
  private readonly unknownMarks = new Set<string>();
  private readonly names = new QuickLRU<string, string>({ maxSize: 1000 });

  constructor(
    private readonly chat: ChatFile,
    private readonly style: string,
    private readonly order: Order,
  ) {}

  /** Some at a time. What cannot be read is counted in `tally`. */
  async *batches(tally: Tally): AsyncIterable<Message[]> {
    let draft: Draft | undefined;
    try {
      for await (const lines of linesOf(this.chat.entry)) {
        const batch: Message[] = [];
        for (const line of lines) {
          const next = this.draftOf(line, draft);
          if (next) {
            if (draft) batch.push(this.finish(draft, tally));
            draft = next;
          } else if (!draft) tally.skip('notUnderstood', line.trim() ? 1 : 0);
          else if (draft.body.length <= LONGEST_MESSAGE) draft.body += `\n${line}`;
        }
        yield batch;
      }
    } catch (error) {
      if (!(error instanceof DamagedText)) throw error;
      tally.skip('damagedFile');
      tally.note(`${this.chat.entry.name} ${fileFaults.packing}`);
    }
    if (draft) yield [this.finish(draft, tally)];
    if (this.hasWrongDates) tally.note(chatNotes.wrongDates);
    // One such word throughout is only "at" in some language.
    if (this.unknownMarks.size > 1) tally.note(chatNotes.unknownMarks);
  }

  private draftOf(line: string, previous?: Draft): Draft | undefined {
    const header = headerOf(line);
    if (header?.style !== this.style) return undefined;
    const day = isSameDate(header.date, previous?.header.date)
      ? previous?.day
      : dayOf(header.date, this.order);
    return day === undefined ? undefined : { header, day, body: header.rest };
  }

  private finish({ header, day, body }: Draft, tally: Tally): Message {
    const isFirst = this.lastDay === undefined;
    // A phone whose clock was wrong costs a message its date, not its place.
    if (day > 0 && !isFuture(day)) this.lastDay = day;
    else this.hasWrongDates ||= !isFirst;
    if (this.unknownMarks.size < 2 && isUnknownMark(header.words))
      this.unknownMarks.add(header.words.replace(/\P{L}/gu, ''));
    const local =
      (this.lastDay ?? day) + hourOf(header) * HOUR + header.minute * MINUTE + header.second * 1000;
    if (body.length > LONGEST_MESSAGE) tally.skip('shortened');
    const [lead = '', written] = SENDER.exec(body) ?? [];
    const text = body.slice(lead.length, LONGEST_MESSAGE);
    if (!written || isInQuotes(written, text))
      return { ...systemLine(body.slice(0, LONGEST_MESSAGE)), local, sender: '' };

    const sender = this.names.get(written) ?? nameOf(written);
    this.names.set(written, sender);
    const content = contentOf(text, {
      isAndroid: header.isAndroid,
      mayBeMedia: header.opensWithMark && !isFirst && sender !== this.groupName && !text.includes(sender),
      hasFile: this.chat.has,
    });
    // iOS opens with a notice in the chat's name. If that name goes on to speak, it is a person's.
    if (isFirst && content.kind === 'system') this.groupName = sender;
    else if (content.kind === 'words' && sender === this.groupName) this.groupName = undefined;
    return Object.assign(content, { local, sender });
  }
}
