import type { MessageItem } from '../formats/items.ts';
import type { Run } from '../run.ts';

/** Where the photos, videos and files of a chat's messages are kept. */
export interface ChatMedia<Message> {
  isIn(message: Message): boolean;
  /**
   * Stores and counts those of the item's files that `earlier` lacks. If any is stored, it calls `write`
   * with the change that makes a message refer to them.
   */
  add(
    run: Run,
    item: MessageItem,
    earlier: Message | undefined,
    write: (change: (message: Message) => Message) => Promise<void>,
  ): Promise<void>;
  /** Deletes a message's files, and calls `write` with the change that makes it refer to none. */
  remove(message: Message, write: (change: (message: Message) => Message) => Promise<void>): Promise<void>;
}
