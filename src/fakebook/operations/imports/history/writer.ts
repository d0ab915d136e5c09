import { createHmac, randomBytes } from 'node:crypto';
import { maskPhoneNumbers } from '../../../../platform/text/phone-numbers.ts';
import type { Core } from '../../../storage/core.ts';
import { networkSecret } from '../../../storage/secrets.ts';
import type { ChatMedia } from '../chats/chat-media.ts';
import { ChatWriter } from '../chats/chat-writer.ts';
import type { MessageItem } from '../formats/items.ts';
import type { Run } from '../run.ts';
import type { HistoryPosts } from './posts.ts';
import type { HistoryImport, HistoryMessage, HistoryRecords } from './records.ts';

/** A message only notes that it has a post. `HistoryImports` deletes the posts that no message notes. */
export const notedPosts: Omit<ChatMedia<HistoryMessage>, 'add'> = {
  isIn: ({ hasPost }) => Boolean(hasPost),
  remove: (_, write) => write((message) => ({ ...message, hasPost: undefined })),
};

/** Writes one import's messages into a history. */
export class HistoryWriter {
  /** The id of the name that the importer says is theirs. */
  ownNameId?: string;
  private readonly chat: ChatWriter<HistoryMessage>;

  private constructor(
    private readonly history: HistoryRecords,
    private readonly run: Run,
    private readonly record: HistoryImport,
    private readonly secret: string,
    posts: HistoryPosts,
  ) {
    const media: ChatMedia<HistoryMessage> = {
      ...notedPosts,
      async add(_, item, _earlier, write) {
        const label = maskPhoneNumbers(record.names[item.from]?.name ?? '');
        if (await posts.add(run, history, item, label))
          await write((message) => ({ ...message, hasPost: true }));
      },
    };
    this.chat = new ChatWriter(history.log, media, run, (message) => message);
  }

  static async open(
    { store }: Core,
    history: HistoryRecords,
    run: Run,
    posts: HistoryPosts,
  ): Promise<HistoryWriter> {
    const secret = await networkSecret(store, 'history', () => randomBytes(32).toString('hex'));
    const record = await history.runs.setIfAbsent(run.id, {
      importerId: run.memberId,
      at: Date.now(),
      names: {},
    });
    return new HistoryWriter(history, run, record, secret, posts);
  }

  async add(items: MessageItem[]): Promise<number> {
    const { names } = this.record;
    const known = Object.keys(names).length;
    const named = items.map((item) => ({
      ...item,
      key: this.idOf(item.key),
      from: this.nameIdOf(item),
      isMine: false,
    }));
    if (Object.keys(names).length > known) await this.save();
    const removals = await this.history.removals.getEach(named.map(({ key }) => key));
    const wanted = named.filter((_, index) => !removals[index]);
    this.run.tally.skip('removed', items.length - wanted.length);
    return this.chat.add(wanted);
  }

  private save(): Promise<void> {
    return this.history.runs.set([[this.run.id, this.record]]);
  }

  private nameIdOf({ from: name, isSystem, isMine }: MessageItem): string {
    if (isSystem) return '';
    const id = this.idOf(`name ${name}`);
    this.record.names[id] ??= { name, count: 0 };
    if (isMine) this.ownNameId = id;
    return id;
  }

  /** Ids are in addresses, and a phone number could be found from a plain digest by trying them all. */
  private idOf(text: string): string {
    return createHmac('sha256', this.secret)
      .update(`${this.history.groupId} ${text}`)
      .digest('hex')
      .slice(0, 24);
  }
}
