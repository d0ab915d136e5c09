import type { Contents } from './formats/contents.ts';
import type { ArchiveKind, Item } from './formats/items.ts';
import type { Report } from './formats/tally.ts';
import type { ChatSummary } from './formats/whatsapp/whatsapp.ts';
import type { Step } from './progress.ts';

export interface Preview extends Report {
  kind?: ArchiveKind;
  chat?: ChatSummary;
  /** What the steps of importing it will add up to. */
  work: number;
}

/** A file takes far longer than a record. */
export const workOf = (item: Item): number => 1 + ('attachments' in item ? item.attachments.length * 50 : 0);

/** Reads all the records, and writes nothing. */
export async function previewOf(contents: Contents, step: Step): Promise<Preview> {
  const { kind, tally } = contents;
  const chat = await contents.describeChat();
  const conversations = new Set<string>();
  let work = 0;
  // Only counts are taken from this reading, so any answers will do.
  for await (const item of contents.items({
    zone: 'UTC',
    dates: chat?.dateOrder ? undefined : 'day-first',
  })) {
    await step(0);
    work += workOf(item);
    if ('attachments' in item) tally.countAttachments(item.attachments);
    if (item.kind === 'post' && item.widest === 'me') tally.count('privatePost');
    if (item.kind === 'post' && item.isUnplaced) tally.count('unplacedPost');
    if (item.kind === 'message') conversations.add(item.conversationKey);
    if (item.kind === 'profile')
      tally.count('detail', [item.about, item.birthday, item.picture, item.cover].filter(Boolean).length);
    else if (item.kind !== 'conversation') tally.count(item.kind);
  }
  tally.count('conversation', conversations.size);
  return { ...tally, kind, chat, work };
}
