import { runsOf, withRun } from '../brought-by.ts';
import type { MessageItem } from '../formats/items.ts';
import type { Run } from '../run.ts';
import type { ChatLog, LoggedMessage } from './chat-log.ts';
import type { ChatMedia } from './chat-media.ts';

/** The room that is left between two messages of one moment, and the room that one takes when it comes between them. */
const [GAP, WEDGE] = [1, 1 / 256];

interface Placed<Message> {
  item: MessageItem;
  key: string;
  score: number;
  earlier?: Message;
  isMoved: boolean;
}

/** Adds one file's messages to a chat, batch after batch. What is new goes in beside what the two share. */
export class ChatWriter<Message extends LoggedMessage> {
  private lastScore = 0;

  constructor(
    private readonly log: ChatLog<Message>,
    private readonly media: ChatMedia<Message>,
    private readonly run: Run,
    /** Adds the fields that this chat's records have beyond the usual. */
    private readonly recordOf: (message: LoggedMessage, item: MessageItem) => Message,
    /** How much later the chat's times are than this file's, if another time zone was chosen for it. */
    private shift?: number,
  ) {}

  /** Counts them, and returns how many are this import's own. */
  async add(items: MessageItem[]): Promise<number> {
    const { log, run } = this;
    const placed = await this.place(items);
    const plain = placed.filter(({ item }) => item.attachments.length === 0);
    await log.move(placed.filter(({ isMoved }) => isMoved));
    await log.insert(
      plain.flatMap(({ item, key, score, earlier }) =>
        earlier ? [] : { key, score, message: this.messageOf(item) },
      ),
    );
    await Promise.all(plain.map(({ item, earlier }) => earlier && this.share(item, earlier)));
    for (const one of placed) if (one.item.attachments.length > 0) await this.addWithMedia(one);

    const added = placed.filter(({ earlier }) => !earlier || earlier.runId === run.id).length;
    run.tally.count('message', added);
    run.tally.skip('already', items.length - added);
    return added;
  }

  private async place(items: MessageItem[]): Promise<Placed<Message>[]> {
    const records = await this.log.get(items.map(({ key }) => key));
    const scores = await Promise.all(items.map(({ key }, index) => records[index] && this.log.scoreOf(key)));
    const lastShared = records.findLastIndex(Boolean);
    const shifts = items.map(({ at }, index) => {
      const record = records[index];
      return record && record.runId !== this.run.id ? record.at - at : undefined;
    });
    this.shift ??= shifts.find((shift) => shift !== undefined);
    return items.map((item, index) => {
      this.shift = shifts[index] ?? this.shift;
      const [earlier, held] = [records[index], scores[index]];
      const score = Math.max(
        held ?? item.at + (this.shift ?? 0),
        this.lastScore + (index <= lastShared ? WEDGE : GAP),
      );
      this.lastScore = score;
      return { item, key: item.key, score, earlier, isMoved: held !== undefined && held !== score };
    });
  }

  private messageOf(item: MessageItem): Message {
    const { kind, key, conversationKey, attachments, ...fields } = item;
    return this.recordOf({ ...fields, runId: this.run.id }, item);
  }

  /** Notes that this import has the message too. */
  private async share(item: MessageItem, earlier: Message): Promise<void> {
    const { id } = this.run;
    if (runsOf(earlier).includes(id)) return;
    await this.log.revise(item.key, (latest) => {
      const shared = withRun(latest, id);
      if (item.attachments.length > 0 || !this.media.isIn(latest)) return shared;
      return { ...shared, bare: { runs: [...(latest.bare?.runs ?? []), id], text: item.text } };
    });
  }

  private async addWithMedia({ item, key, score, earlier }: Placed<Message>): Promise<void> {
    const { log, media, run } = this;
    if (earlier) {
      await this.share(item, earlier);
      return media.add(run, item, earlier, (change) =>
        log.revise(key, (latest) => change(this.filled(latest, item))),
      );
    }
    let isWritten = false;
    await media.add(run, item, undefined, async (change) => {
      await log.insert([{ key, score, message: change(this.messageOf(item)) }]);
      isWritten = true;
    });
    // It keeps its place, for an export whose file can be used.
    if (!isWritten) await log.insert([{ key, score, message: { ...this.messageOf(item), omitted: true } }]);
  }

  /** An export that leaves out a photo may leave out its caption too. */
  private filled(message: Message, { text, format }: MessageItem): Message {
    if (this.media.isIn(message)) return message;
    const runs = runsOf(message).filter((id) => id !== this.run.id);
    const bare = runs.length > 0 ? { runs, text: message.text } : undefined;
    return { ...message, ...(message.text ? {} : { text, format }), omitted: undefined, bare };
  }
}
