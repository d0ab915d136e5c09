import { DAY } from '../../../../platform/time/units.ts';
import type { MessageItem } from '../formats/items.ts';
import type { Step } from '../progress.ts';
import type { ChatLog, LoggedMessage } from './chat-log.ts';

const BATCH_SIZE = 500;

interface Overlap {
  shared: number;
  /** How much later the stored times are, if another time zone was chosen then. */
  shift: number;
}

/**
 * The chat of which these messages are another export. Names change and repeat, so messages decide: over
 * the time that both cover, most must be the same. One that was forwarded to two chats does not join them.
 */
export async function findSameChat<Message extends LoggedMessage>(
  logs: ChatLog<Message>[],
  messages: AsyncIterable<MessageItem>,
  isNamesake: (log: ChatLog<Message>) => boolean,
  step: Step,
): Promise<{ log: ChatLog<Message>; shift: number } | undefined> {
  if (logs.length === 0) return undefined;
  const spans = new Map(await Promise.all(logs.map(async (log) => [log, await log.span()] as const)));
  const overlaps = new Map<ChatLog<Message>, Overlap>();
  const times: number[] = [];
  const batch: MessageItem[] = [];

  async function compare(items: MessageItem[]): Promise<void> {
    for (const [log, [first, last]] of spans) {
      const near = items.filter(({ at }) => at > first - 2 * DAY && at < last + 2 * DAY);
      const stored = await log.get(near.map(({ key }) => key));
      for (const [index, { at }] of near.entries()) {
        const message = stored[index];
        if (!message) continue;
        const { shared, shift } = overlaps.get(log) ?? { shared: 0, shift: message.at - at };
        overlaps.set(log, { shared: shared + 1, shift });
      }
    }
    await step(0);
  }

  for await (const item of messages) {
    if (item.isSystem) continue;
    times.push(item.at);
    if (batch.push(item) >= BATCH_SIZE) await compare(batch.splice(0));
  }
  await compare(batch);

  for (const [log, { shared, shift }] of [...overlaps].sort(([, a], [, b]) => b.shared - a.shared)) {
    if (shared === 1 && !isNamesake(log)) continue;
    const [first, last] = await log.span();
    const covered = times.map((at) => at + shift).filter((at) => at >= first && at <= last);
    const from = covered.reduce((a, b) => Math.min(a, b), last);
    const to = covered.reduce((a, b) => Math.max(a, b), first);
    // The stored count has the app's own lines in it too.
    if (shared > covered.length / 2 && shared >= (await log.countBetween(from, to)) / 3)
      return { log, shift };
  }
  return undefined;
}
