import type { ConversationItem, MessageItem } from '../formats/items.ts';
import type { ChatDestination } from './group-histories.ts';

const MESSAGES_PER_WRITE = 500;

/** Gathers a stream of messages into batches, and hands each to its conversation. */
export class MessageBatches {
  /** The conversations to which something was added. */
  readonly added = new Set<string>();
  private readonly waiting: MessageItem[] = [];
  private current?: { key: string; destination: ChatDestination };

  constructor(private readonly open: (conversationKey: string) => Promise<ChatDestination>) {}

  async add(item: MessageItem | ConversationItem): Promise<void> {
    if (item.kind === 'conversation') return this.finish(item.key === this.current?.key ? item.title : '');
    const key = item.conversationKey;
    if (key !== this.current?.key) await this.finish();
    this.current ??= { key, destination: await this.open(key) };
    // One message's files take long enough for a step.
    if (this.waiting.push(item) >= MESSAGES_PER_WRITE || item.attachments.length > 0) await this.flush();
  }

  async finish(title = ''): Promise<void> {
    await this.flush();
    await this.current?.destination.finish(title);
    this.current = undefined;
  }

  private async flush(): Promise<void> {
    const { current, waiting } = this;
    if (current && waiting.length > 0 && (await current.destination.add(waiting.splice(0))))
      this.added.add(current.key);
  }
}
