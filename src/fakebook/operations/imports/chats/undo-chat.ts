import { afterUndo, type IsUndone, runsOf } from '../brought-by.ts';
import type { Step } from '../progress.ts';
import type { ChatLog, Keyed, LoggedMessage } from './chat-log.ts';
import type { ChatMedia } from './chat-media.ts';

/** Takes out the messages and media that only these imports brought. After a crash it can be run again. */
export async function undoChat<Message extends LoggedMessage>(
  log: ChatLog<Message>,
  media: ChatMedia<Message>,
  isUndone: IsUndone,
  step: Step,
): Promise<void> {
  const shared = (message: Message): Message => afterUndo(message, isUndone) ?? message;
  const losesMedia = (message: Message): boolean =>
    media.isIn(message) && runsOf(message).every((id) => isUndone(id) || message.bare?.runs.includes(id));
  const bared = (message: Message): Message => ({
    ...shared(message),
    ...{ text: message.bare?.text ?? message.text, omitted: true, bare: undefined },
  });

  for await (const batch of log.batches('backwards')) {
    const [gone, kept]: [string[], Keyed<Message>[]] = [[], []];
    for (const message of batch.filter((one) => runsOf(one).some(isUndone))) {
      const { key } = message;
      const stays = afterUndo(message, isUndone) !== undefined;
      if (losesMedia(message)) {
        await step(0);
        await media.remove(message, (change) =>
          stays ? log.revise(key, (latest) => bared(change(latest))) : log.remove([key]),
        );
      } else if (stays) kept.push(message);
      else gone.push(key);
    }
    await Promise.all([log.remove(gone), ...kept.map(({ key }) => log.revise(key, shared))]);
    await step(0);
  }
  await log.reindex(() => step(0));
}
